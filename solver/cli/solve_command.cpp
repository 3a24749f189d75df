#include <iostream>
#include <memory>

#include "io/results/checkpoint_file.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/outputs.hpp"
#include "solver/cli/signals.hpp"
#include "solver/cli/verdicts.hpp"
#include "solver/schedule/wire.hpp"

namespace cledit::detail::cli {
namespace {

// A CSV is held in memory until its last column is known.
std::uint64_t most_solutions(const Arguments& arguments, std::size_t vertices) {
  constexpr std::size_t kBytesPerColumn = 128;
  const std::size_t columns =
      arguments.solving.memory_limit / 4 / (sizeof(Vertex) * vertices + kBytesPerColumn) + 1;
  return std::min<std::uint64_t>(arguments.solutions.value_or(1),
                                 arguments.output_format == OutputFormat::kCsv ? columns : UINT64_MAX);
}

// A solution that is not proven is listed alone.
ListOfOptima write_optima(const Outputs& outputs, const Names& names, const Solution& first,
                          std::uint64_t most, const Options& options) {
  Optima optima;
  optima.count = "0";
  outputs.write_series(names, [&](const Outputs::Add& add) {
    if (first.status() != Status::kOptimal) return add(first);
    optima = list_optima(first, add, most, options);
  });
  outputs.write_plot(names, first);
  ListOfOptima list{optima.listed, optima.is_complete, optima.count, optima.is_count_exact, {}};
  for (const std::vector<std::size_t>& group : optima.always_together) {
    std::vector<std::string>& named = list.always_together.emplace_back();
    for (const std::size_t v : group) named.push_back(names[static_cast<Vertex>(v)]);
  }
  return list;
}

std::string describe_list(const ListOfOptima& list) {
  if (list.listed == 0) return "no optimum to list";
  return "listed " + std::to_string(list.listed) + " of " + (list.is_count_exact ? "" : "at least ") +
         list.count + " optima (" + (list.is_complete ? "complete" : "not known to be complete") + ')';
}

// A run that cannot write its checkpoint is still worth finishing.
Solution solve_and_keep(const Problem& problem, const Options& options, const Arguments& arguments,
                        const Outputs& outputs) {
  LongRun long_run{.save_every = arguments.checkpoint_every, .ranks = arguments.ranks};
  const std::string path = arguments.checkpoint.value_or("");
  std::unique_ptr<std::istream> stored;
  if (const std::optional<OutputFile>& file = outputs.checkpoint()) {
    stored = open_checkpoint_file(path);
    long_run.checkpoint = stored.get();
    long_run.save = [&](const LongRun::Writer& content) {
      file->write([&](std::ostream& out) { write_checkpoint_file(out, content); });
    };
    long_run.save_failed = [](const char* cause) {
      std::cerr << "warning: the checkpoint failed, and any before it stays: " << cause << '\n';
    };
  }
  try {
    return solve_long(problem, options, std::move(long_run), outputs.watcher());
  } catch (const BadState& error) {
    throw FileError(path, std::string(error.what()) + "; it is left as it is");
  }
}

}  // namespace

ExitStatus run_solve(const Arguments& arguments) {
  if (!arguments.thresholds.empty()) return run_sweep(arguments);
  Options options = arguments.solving;
  options.stop = stop_on_signal();
  const Outputs outputs(arguments);
  Notes notes;
  const Input input = load_input(arguments, notes, options.stop);
  const double started = outputs.seconds();
  if (options.time_limit) *options.time_limit -= started;

  const Solution solution = solve_and_keep(input.problem, options, arguments, outputs);
  outputs.clear_progress();
  const SolutionData& data = Access::data(solution);
  const double seconds = outputs.seconds();
  const std::string reason = why_stopped(solution, options, seconds - started);
  const bool is_answer = solution.status() == Status::kOptimal || (options.budget && data.has_solution());
  std::optional<ListOfOptima> optima;
  if (is_answer || (data.has_solution() && !arguments.require_optimal)) {
    if (options.time_limit) *options.time_limit -= seconds - started;
    if (arguments.solutions) {
      optima = write_optima(outputs, input.names, solution, most_solutions(arguments, input.names.size()),
                            options);
    } else {
      outputs.write_solution(input.names, solution);
    }
    outputs.note_free_edits(input, solution, notes);
  }
  if (const auto& file = outputs.report()) {
    Report report = report_on(solution, optima ? outputs.seconds() : seconds, notes);
    report.optima = optima;
    file->write([&](std::ostream& out) { write_report(out, report); });
  }
  const std::optional<OutputFile>& certificate = outputs.certificate();
  if (certificate && data.outcome.proof.lost_by() == 0)
    certificate->write([&](std::ostream& out) { solution.write_certificate(out); });

  if (const std::optional<double> left = data.outcome.standing.seconds_left;
      left && !is_answer && !options.heuristic)
    notes.add("the proof has" + describe_time_left(left).substr(1));
  refuse_contradiction(data.outcome.contradiction, input.names);
  outputs.summarize(describe(solution, options, reason) + describe_rounding(input.instance()) +
                        (optima ? ", " + describe_list(*optima) : "") + ", " +
                        counted(data.outcome.standing.nodes, "node"),
                    notes);
  data.outcome.proof.require_whole();
  if (solution.status() == Status::kInfeasible) return kRefuted;
  if (optima && !optima->is_complete && optima->listed < arguments.solutions) return kStopped;
  return is_answer || (options.heuristic && data.has_solution() && !data.outcome.out_of_memory) ? kAnswered
                                                                                                : kStopped;
}

}  // namespace cledit::detail::cli
