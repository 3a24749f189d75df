#include "solver/files/read_options.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <string>

#include "io/format_table.hpp"
#include "io/tables/rows.hpp"
#include "solver/files/given.hpp"

namespace cledit::detail {
namespace {

constexpr std::array<std::string_view, 21> kNames{
    "format",      "threshold",    "values",   "missing",       "constraints", "duplicates",  "empty-weight",
    "delimiter",   "decimal-mark", "header",   "columns",       "names",       "no-comments", "network",
    "keep-values", "loops",        "vertices", "vertex-column", "one-per",     "sign",        "ids"};

char delimiter_from(const Given& given) {
  const std::string text = given.text("delimiter").value_or("");
  if (text.size() == 1 && text[0] != '"' && text[0] != '\n' && text[0] > 0) return text[0];
  return given.choice<char>("delimiter", {{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"space", ' '}})
      .value_or(0);
}

}  // namespace

bool is_read_option(std::string_view name) {
  return std::find(kNames.begin(), kNames.end(), name) != kNames.end();
}

ReadOptions parse_read_options(const cledit::ReadOptions& named) {
  for (const auto& [name, value] : named) {
    if (!is_read_option(name)) throw UsageError("there is no input option " + shown(name));
  }
  const Given given(named);
  using enum Duplicates;
  ReadOptions options;
  Choices<InputFormat> formats;
  for (const Format& format : input_formats()) formats.emplace_back(format.name, format.id);
  options.format = given.choice("format", formats).value_or(InputFormat::kDetect);
  options.threshold = given.decimal("threshold");
  if (options.threshold && options.threshold->is_infinite()) given.refuse("threshold", "a finite number");
  options.values = given.choice<Values>(
      "values",
      {{"similarity", Values::kSimilarity}, {"distance", Values::kDistance}, {"e-value", Values::kEValue}});
  if (options.values.value_or(Values::kSimilarity) != Values::kSimilarity && !options.threshold)
    throw UsageError("--values " + given.text("values").value_or("") + " needs --threshold");
  if (options.values == Values::kEValue && options.threshold && options.threshold <= Decimal())
    given.refuse("threshold", "a positive number for e-values");
  options.names = given.text("names");
  options.sign = given.text("sign");
  options.has_separate_ids = given.choice<bool>("ids", {{"shared", false}, {"separate", true}});
  options.has_other_tables = given.has("constraints") || given.has("vertices");
  options.vertex_column = given.text("vertex-column");
  options.one_per = given.text("one-per");
  for (const char* name : {"vertex-column", "one-per"}) {
    if (given.has(name) && !given.has("vertices"))
      throw UsageError("--" + std::string(name) + " needs --vertices");
  }
  options.is_network = given.has("network");
  options.counts_loops = given.choice<bool>("loops", {{"count", true}, {"ignore", false}});
  if (options.counts_loops && !options.is_network) throw UsageError("--loops needs --objective modularity");
  options.missing = given.decimal("missing");
  options.duplicates = given
                           .choice<Duplicates>("duplicates", {{"first", kFirst},
                                                              {"last", kLast},
                                                              {"min", kMin},
                                                              {"max", kMax},
                                                              {"mean", kMean},
                                                              {"median", kMedian},
                                                              {"sum", kSum}})
                           .value_or(kRefuse);
  options.skip_empty_weights = given.text("empty-weight") == "skip";
  if (!options.skip_empty_weights) options.empty_weight = given.decimal("empty-weight");
  options.delimiter = delimiter_from(given);
  options.decimal_mark = given.choice<char>("decimal-mark", {{"point", '.'}, {"comma", ','}}).value_or(0);
  options.header = given.choice<bool>("header", {{"yes", true}, {"no", false}});
  options.comments = !given.has("no-comments");
  if (const std::optional<std::string> columns = given.text("columns")) {
    Rows rows({"--columns", *columns}, ',', false);
    if (!rows.next() || rows.fields().size() > 3) given.refuse("columns", "up to three columns, as in 1,2,4");
    options.columns.assign(rows.fields().begin(), rows.fields().end());
  }
  return options;
}

}  // namespace cledit::detail
