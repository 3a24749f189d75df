#include "solver/cli/parsing.hpp"

#include <algorithm>
#include <boost/program_options/parsers.hpp>
#include <boost/program_options/positional_options.hpp>
#include <boost/program_options/variables_map.hpp>
#include <iterator>
#include <map>

#include <boost/algorithm/string/split.hpp>
#include <iomanip>
#include <sstream>
#include "io/text/output_file.hpp"
#include "solver/api/access.hpp"
#include "solver/cli/question_arguments.hpp"
#include "solver/cli/usage.hpp"
#include "solver/files/given.hpp"
#include "solver/files/read_options.hpp"

namespace cledit::detail::cli {
namespace {

namespace po = boost::program_options;

constexpr Decimal kDefaultCheckpointPause{6, 2};  // 600 seconds.
constexpr std::uint64_t kDefaultMostRows = 20'000'000;

// A bare 1 or 5 is refused, since it may well mean a percentage.
double gap_from(const Given& given) {
  given.refuse_beside("gap", {"budget", "solutions", "require-optimal"});
  std::string text = given.text("gap").value_or("");
  const bool is_percent = text.ends_with('%');
  if (is_percent) text.pop_back();
  const Decimal gap = Decimal::parse(text).value_or(Decimal::infinity());
  if (gap < Decimal() || gap >= Decimal::of(is_percent ? 100 : 1))
    given.refuse("gap", "a share below 1, such as 0.01 or 1%");
  return Decimal::of(gap.mantissa, gap.exponent - (is_percent ? 2 : 0)).approximate();
}

Options solving_from(const Given& given) {
  Options options;
  if (const std::optional<Decimal> limit = given.amount("time-limit"))
    options.time_limit = limit->approximate();
  // Rounding a budget of many digits could lift it to a cost that it is below.
  if (given.amount("budget"))
    options.budget =
        Access::number(Decimal::parse_truncated(given.text("budget").value_or("")).value_or(Decimal()));
  if (given.has("gap")) options.gap = gap_from(given);
  options.threads = static_cast<unsigned>(given.count("threads", 1, kMostThreads).value_or(0));
  options.seed = given.count("seed").value_or(0);
  options.bound =
      given.choice<Bound>("bound", {{"fractional", Bound::kFractional}, {"disjoint", Bound::kDisjoint}})
          .value_or(options.bound);
  options.heuristic = given.has("heuristic");
  options.certificate = given.has("certificate");
  options.memory_limit = given.bytes("memory-limit").value_or(options.memory_limit);
  return options;
}

OutputFormat output_format_from(const Given& given) {
  using enum OutputFormat;
  const Choices<OutputFormat> formats{{"edits", kEdits}, {"clusters", kClusters}, {"csv", kCsv},
                                      {"json", kJson},   {"graphml", kGraphml},   {"dot", kDot}};
  const std::string extension = extension_of(given.text("output").value_or(""));
  OutputFormat inferred = extension == ".gv" ? kDot : kEdits;
  for (const auto& [name, format] : formats)
    inferred = extension == '.' + std::string(name) ? format : inferred;
  return given.choice("output-format", formats).value_or(inferred);
}

void read_checkpoint(const Given& given, Arguments& arguments) {
  arguments.checkpoint = given.text("checkpoint");
  arguments.checkpoint_every =
      given.amount("checkpoint-every").value_or(kDefaultCheckpointPause).approximate();
  if (arguments.checkpoint) {
    given.refuse_beside("checkpoint", {"thresholds", "solutions"});
  } else if (given.has("checkpoint-every")) {
    throw UsageError("--checkpoint-every needs --checkpoint");
  }
}

// --tune may come many times, each with settings parted by commas. Takes them out of `parsed`.
std::vector<std::string> take_tune_settings(po::parsed_options& parsed) {
  std::vector<std::string> settings;
  std::erase_if(parsed.options, [&](const po::option& option) {
    if (option.string_key != "tune") return false;
    std::vector<std::string> own;
    boost::split(own, option.value.front(), [](char c) { return c == ','; });
    settings.insert(settings.end(), own.begin(), own.end());
    return true;
  });
  return settings;
}

std::string tune_help() {
  std::ostringstream help;
  help << "These are the names that --tune takes, with their defaults. They may change in any release.\n\n";
  for (const Tunable& own : tunables())
    help << std::left << std::setw(40) << own.name + '=' + own.value << ' ' << own.description << '\n';
  return help.str();
}

void read_tune_settings(const std::vector<std::string>& settings, Arguments& arguments) {
  if (settings.empty()) return;
  const std::vector<Tunable> known = tunables();
  for (const std::string& setting : settings) {
    const std::size_t sign = setting.find('=');
    if (sign == std::string::npos) throw UsageError("--tune takes NAME=VALUE or help, not " + shown(setting));
    const std::string name = setting.substr(0, sign);
    arguments.solving.tune[name] = setting.substr(sign + 1);
    if (std::none_of(known.begin(), known.end(), [&](const Tunable& own) { return own.name == name; }))
      arguments.warnings.push_back("--tune knows no " + shown(name) + ", and ignores it; see --tune help");
  }
  try {
    solve(Problem(0), {.threads = 1, .tune = arguments.solving.tune});
  } catch (const std::invalid_argument& error) {
    throw UsageError("--tune: " + std::string(error.what()));
  }
}

// In "--report --heuristic", the file name has been forgotten.
void refuse_options_as_values(const po::parsed_options& parsed) {
  for (const po::option& option : parsed.options) {
    if (option.original_tokens.size() < 2) continue;
    const std::string& value = option.original_tokens.back();
    if (value.size() > 1 && value[0] == '-' && !is_digit(value[1]) && !Decimal::parse(value))
      throw UsageError(option.original_tokens.front() + " needs a value, but " + shown(value) +
                       " looks like an option; if it is the value, write --" + option.string_key + '=' +
                       value);
  }
}

Arguments parse_command(const Usage& usage, const std::vector<std::string>& words) {
  const po::options_description options = options_of(usage.command);
  // An abbreviation that works today could clash with a later option.
  const int style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
  po::parsed_options parsed = po::command_line_parser(words).options(options).style(style).run();
  refuse_options_as_values(parsed);
  const std::vector<std::string> tuned = take_tune_settings(parsed);
  po::variables_map values;
  po::store(parsed, values);
  std::map<std::string, std::string> texts;
  for (const auto& [name, value] : values) texts[name] = value.empty() ? "" : value.as<std::string>();
  const Given given(texts);

  Arguments arguments;
  arguments.command = usage.command;
  if (given.has("version")) arguments.message = "cledit " + std::string(version()) + '\n';
  if (std::count(tuned.begin(), tuned.end(), "help") > 0) arguments.message = tune_help();
  if (given.has("help")) arguments.message = help_for(usage);
  if (!arguments.message.empty()) return arguments;

  arguments.files = po::collect_unrecognized(parsed.options, po::include_positional);
  const bool lacks_edits =
      usage.command == Command::kVerify && arguments.files.size() == 1 && !given.has("certificate");
  if (lacks_edits ||
      std::count(usage.file_counts.begin(), usage.file_counts.end(), arguments.files.size()) == 0) {
    throw UsageError("expected cledit " + std::string(usage.name) + ' ' + std::string(usage.operands));
  }
  if (arguments.files.empty()) arguments.files.emplace_back("-");
  for (const char* option : {"constraints", "vertices", "start"}) {
    if (const std::optional<std::string> file = given.text(option)) arguments.other_inputs.push_back(*file);
  }
  arguments.start = given.text("start");
  std::copy_if(texts.begin(), texts.end(), std::inserter(arguments.reading, arguments.reading.end()),
               [](const auto& option) { return is_read_option(option.first); });
  arguments.solving = solving_from(given);
  arguments.rules =
      given.choice<Rules>("rules", {{"paper", Rules::kPaper}, {"all", Rules::kAll}}).value_or(Rules::kPaper);
  arguments.require_optimal = given.has("require-optimal");
  arguments.quiet = given.has("quiet");
  arguments.verbose = given.has("verbose");
  if (arguments.verbose) given.refuse_beside("verbose", {"quiet"});
  read_tune_settings(tuned, arguments);
  arguments.export_kernel = given.has("kernel") || given.has("rules");
  arguments.has_fewer_rows = given.has("fewer-rows");
  arguments.most_rows = static_cast<double>(given.count("max-rows").value_or(kDefaultMostRows));
  arguments.output_format = output_format_from(given);
  if (given.has("no-free-edits")) arguments.free_edits = FreeEdits::kLeftOut;
  if (given.text("output") != "-") arguments.output = given.text("output");
  arguments.report = given.text("report");
  arguments.plot = given.text("plot");
  arguments.certificate = given.text("certificate");
  read_checkpoint(given, arguments);
  read_questions(given, arguments);
  parse_read_options(arguments.reading);

  if (arguments.require_optimal && arguments.solving.heuristic)
    throw UsageError("--heuristic and --require-optimal exclude each other");
  if (usage.command == Command::kVerify && arguments.solving.budget &&
      (!arguments.certificate || arguments.files.size() > 1))
    throw UsageError("expected cledit verify GRAPH --certificate FILE --budget K, without edits");
  if (arguments.plot && extension_of(*arguments.plot) != ".svg")
    given.refuse("plot", "a file that ends in .svg");
  const auto inputs = std::count(arguments.files.begin(), arguments.files.end(), "-") +
                      std::ranges::count(arguments.other_inputs, "-");
  if (inputs > 1) throw UsageError("only one file can be standard input");
  return arguments;
}

}  // namespace

Arguments parse_arguments(std::vector<std::string> words) {
  const Usage* usage = usages().data();
  for (const Usage& named : usages()) {
    if (words.empty() || words.front() != named.name) continue;
    usage = &named;
    words.erase(words.begin());
    break;
  }
  try {
    return parse_command(*usage, words);
  } catch (const po::error& error) {
    throw UsageError(error.what());
  }
}

}  // namespace cledit::detail::cli
