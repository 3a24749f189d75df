#include "solver/cli/outputs.hpp"

#include <iostream>

#include "io/results/drawings.hpp"
#include "io/results/json.hpp"
#include "io/results/solution_file.hpp"
#include "kernel/instance/modularity.hpp"
#include "kernel/system/file.hpp"
#include "solver/cli/verdicts.hpp"

namespace cledit::detail::cli {
namespace {

constexpr std::string_view kClearLine = "\r\033[K";
constexpr double kFirstLogLine = 2;
constexpr double kLongestLogPause = 60;

}  // namespace

void write_as(OutputFormat format, std::ostream& out, const Solved& solved) {
  switch (format) {
    case OutputFormat::kEdits:
      return write_edits(out, solved);
    case OutputFormat::kClusters:
      return write_clusters(out, solved);
    case OutputFormat::kCsv:
      return write_csv(out, solved);
    case OutputFormat::kJson:
      return write_json(out, solved);
    case OutputFormat::kGraphml:
      return write_graphml(out, solved);
    case OutputFormat::kDot:
      return write_dot(out, solved);
  }
}

Outputs::Outputs(const Arguments& arguments)
    : format_(arguments.output_format),
      free_edits_(arguments.free_edits),
      representatives_(arguments.representatives),
      margins_(arguments.margins),
      quiet_(arguments.quiet),
      verbose_(arguments.verbose),
      is_long_run_(arguments.checkpoint || !other_ranks.empty()) {
  std::vector<std::string> inputs = arguments.files;
  inputs.insert(inputs.end(), arguments.other_inputs.begin(), arguments.other_inputs.end());
  std::vector<std::string> taken;
  const auto claim = [&](const std::optional<std::string>& path) -> std::optional<OutputFile> {
    if (!path) return std::nullopt;
    for (const std::string& input : inputs) {
      if (is_same_file(*path, input == "-" ? "/dev/stdin" : input))
        throw FileError(*path, "this is an input, and will not be overwritten");
    }
    const std::string own = *path == "-" ? "/dev/stdout" : *path;
    for (const std::string& other : taken) {
      const bool follow_each_other = descriptor_of(own) && descriptor_of(other);
      if (is_same_file(own, other) && !follow_each_other)
        throw FileError(*path, "two outputs would be written to it");
    }
    taken.push_back(own);
    return OutputFile(own);
  };
  if (!arguments.output) taken.emplace_back("/dev/stdout");
  output_ = claim(arguments.output);
  if (output_ && arguments.solutions && format_ == OutputFormat::kCsv) output_->pack_quickly();
  plot_ = claim(arguments.plot);
  report_ = claim(arguments.report);
  certificate_ = claim(arguments.certificate);
  if (!arguments.checkpoint) return;
  claim(arguments.checkpoint);
  checkpoint_.emplace(*arguments.checkpoint, arguments.checkpoint_every,
                      [](const std::string& warning) { std::cerr << "warning: " + warning + '\n'; });
}

void Outputs::write(const OutputFile::Writer& writer) const {
  if (output_) {
    output_->write(writer);
  } else {
    write_standard_output(writer);
  }
}

Solved Outputs::solved(const Input& input, const Solution& solution) const {
  Solved solved = solved_of(solution, input.names);
  solved.free_edits = free_edits_;
  solved.table = input.table;
  solved.extras = extras_of(solution, representatives_, margins_);
  if (const std::optional<cledit::Changes> changes = input.changes_in(solution))
    solved.extras.ids = input.start->ids_after(*changes);
  return solved;
}

void Outputs::write_solution(const Input& input, const Solution& solution) const {
  write([&](std::ostream& out) { write_as(format_, out, solved(input, solution)); });
  write_plot(input, solution);
}

void Outputs::write_series(const Input& input, const std::function<void(const Add&)>& produce) const {
  write([&](std::ostream& out) {
    const bool is_json = format_ == OutputFormat::kJson;
    ClusterTable table;
    std::uint64_t count = 0;
    if (is_json) out << "[\n";
    produce([&](const Solution& solution) {
      const Solved next = solved(input, solution);
      ++count;
      if (format_ == OutputFormat::kCsv)
        return table.add(next.clusters, next.extras, '_' + std::to_string(count));
      if (count > 1) out << (is_json ? ",\n" : "\n");
      write_as(format_, out, next);
      // A list can be endless, so it must not go on unread.
      if (!out.flush())
        throw FileError("the output", "cannot write it: " + std::generic_category().message(errno));
    });
    if (is_json) out << "]\n";
    if (format_ == OutputFormat::kCsv) table.write(out, input.names, input.table);
  });
}

void Outputs::write_plot(const Input& input, const Solution& solution) const {
  if (!plot_) return;
  Solved drawn = solved_of(solution, input.names);
  drawn.free_edits = free_edits_;
  plot_->write([&](std::ostream& out) { detail::write_plot(out, drawn); });
}

void Outputs::note_free_edits(const Input& input, const Solution& solution, Notes& notes) const {
  if (free_edits_ == FreeEdits::kLeftOut || format_ == OutputFormat::kClusters ||
      format_ == OutputFormat::kCsv)
    return;
  const EditCounts counts =
      count_edits(stated_graph(input.instance()), solved_of(solution, input.names).clusters);
  if (2 * counts.free <= counts.all) return;
  notes.add(
      std::to_string(counts.free) + " of the " + counted(counts.all, "edit") +
      " cost nothing: --no-free-edits leaves those out, and --output-format clusters or csv lists no edits");
}

bool Outputs::has_live_line() const { return !quiet_ && is_terminal(kStandardError); }

std::function<void(const Update&)> Outputs::watcher() const {
  const bool is_live = has_live_line();
  const bool is_logged = !is_live && !quiet_ && is_long_run_;
  if (!is_live && !is_logged && !verbose_) return {};
  return [this, is_live, is_logged, due = kFirstLogLine](Update update) mutable {
    const double now = update.seconds = seconds();
    const bool is_move = !update.technique.empty();
    if (is_move ? !verbose_ : !is_live && (!is_logged || now < due)) return;
    if (!is_move) due = now + std::min(now, kLongestLogPause);
    const std::string line = describe_update(update);
    std::cerr << std::string(is_live ? kClearLine : "") + line + (is_live && !is_move ? "" : "\n");
  };
}

void Outputs::end_progress(const Solution& solution) const {
  if (has_live_line()) std::cerr << kClearLine;
  if (verbose_) std::cerr << describe_accounts(solution.techniques());
}

void Outputs::summarize(const std::string& result, const Notes& notes) const {
  if (quiet_) return;
  std::string line = result + ", " + fixed(seconds(), 3) + " s";
  for (const std::string& note : notes.assumptions) line += "; " + note;
  std::cerr << line + '\n';
}

void write_standard_output(const OutputFile::Writer& writer) {
  writer(std::cout);
  if (!std::cout.flush())
    throw FileError("standard output", "cannot write it: " + std::generic_category().message(errno));
}

}  // namespace cledit::detail::cli
