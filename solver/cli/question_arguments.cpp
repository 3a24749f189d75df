#include "solver/cli/question_arguments.hpp"

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/split.hpp>
#include <set>
#include <string>
#include <vector>

namespace cledit::detail::cli {
namespace {

constexpr std::size_t kMostThresholds = 1000;

std::vector<Decimal> thresholds_from(const Given& given) {
  const std::string text = given.text("thresholds").value_or("");
  const bool is_range = text.find(':') != std::string::npos;
  const std::string expected = "FROM:TO:STEP or numbers separated by commas, for up to " +
                               std::to_string(kMostThresholds) + " different thresholds";
  std::vector<std::string> words;
  boost::split(words, text, boost::is_any_of(is_range ? ":" : ","));
  std::vector<Decimal> values;
  for (const std::string& word : words) {
    const Decimal value = Decimal::parse(word).value_or(Decimal::infinity());
    if (value.is_infinite()) given.refuse("thresholds", expected);
    values.push_back(value);
  }
  if (is_range) {
    if (values.size() != 3 || values[2] == Decimal()) given.refuse("thresholds", expected);
    const Decimal from = values[0];
    const Decimal to = values[1];
    const Decimal step = (values[2] < Decimal()) == (to < from) ? values[2] : -values[2];
    values.clear();
    for (Decimal at = from; (to < from ? at >= to : at <= to) && values.size() <= kMostThresholds;
         at = at + step)
      values.push_back(at);
  }
  if (values.size() > kMostThresholds || std::set(values.begin(), values.end()).size() < values.size())
    given.refuse("thresholds", expected);
  return values;
}

void require_format(const Arguments& arguments, const std::string& option, bool takes_lines) {
  using enum OutputFormat;
  const OutputFormat format = arguments.output_format;
  if (format == kCsv || format == kJson || (takes_lines && (format == kEdits || format == kClusters))) return;
  throw UsageError("--" + option + " needs --output-format " + (takes_lines ? "edits, clusters, " : "") +
                   "csv or json");
}

void read_thresholds(const Given& given, Arguments& arguments) {
  given.refuse_beside("thresholds", {"threshold", "solutions", "clusters", "max-clusters", "budget",
                                     "certificate", "require-optimal"});
  require_format(arguments, "thresholds", true);
  arguments.thresholds = thresholds_from(given);
  arguments.reading["threshold"] = arguments.thresholds.front().short_text();
  arguments.reading["keep-values"] = "";
  if (given.text("values") == "e-value" && std::ranges::min(arguments.thresholds) <= Decimal())
    given.refuse("thresholds", "positive numbers for e-values");
}

void read_cluster_count(const Given& given, const char* option, Arguments& arguments) {
  // The free edits decide how many clusters there are.
  given.refuse_beside(option, {"solutions", "no-free-edits"});
  const std::uint64_t count = given.count(option, 1, kMostVertices).value_or(1);
  if (given.has("clusters")) given.refuse_beside("clusters", {"max-clusters"});
  arguments.cluster_limits = {given.has("clusters") ? count : 0, count};
}

void read_objective(const Given& given, Arguments& arguments) {
  if (!given.choice<bool>("objective", {{"editing", false}, {"modularity", true}}).value_or(false)) {
    if (given.has("resolution")) throw UsageError("--resolution needs --objective modularity");
    return;
  }
  given.refuse_beside("objective modularity",
                      {"threshold", "thresholds", "missing", "budget", "no-free-edits"});
  const Decimal resolution = given.decimal("resolution").value_or(Decimal::of(1));
  if (resolution <= Decimal() || resolution.is_infinite()) given.refuse("resolution", "a positive number");
  arguments.resolution = Number::parse(resolution.text());
  arguments.reading["network"] = "";
}

}  // namespace

void read_questions(const Given& given, Arguments& arguments) {
  read_objective(given, arguments);
  if (given.has("thresholds")) read_thresholds(given, arguments);
  for (const char* option : {"clusters", "max-clusters"}) {
    if (given.has(option)) read_cluster_count(given, option, arguments);
  }
  if (const std::optional<std::uint64_t> size = given.count("max-cluster-size", 1, kMostVertices)) {
    given.refuse_beside("max-cluster-size", {"clusters", "max-clusters", "solutions", "kernel"});
    arguments.cluster_limits.largest = *size;
  }
  if (given.has("solutions")) {
    given.refuse_beside("solutions", {"budget", "heuristic"});
    require_format(arguments, "solutions", true);
    arguments.solutions = given.text("solutions") == "all" ? UINT64_MAX : given.count("solutions", 1);
  }
  arguments.representatives = given.has("representatives");
  arguments.margins = given.has("margins");
  for (const char* option : {"representatives", "margins"}) {
    if (given.has(option)) require_format(arguments, option, false);
  }
}

}  // namespace cledit::detail::cli
