#include <iostream>
#include <system_error>

#include "solver/cli/commands.hpp"
#include "solver/cli/outputs.hpp"
#include "solver/cli/signals.hpp"
#include "solver/cli/verdicts.hpp"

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
ListOfOptima write_optima(const Outputs& outputs, const Input& input, const Solution& first,
                          std::uint64_t most, const Options& options) {
  Optima optima;
  optima.count = "0";
  outputs.write_series(input, [&](const Outputs::Add& add) {
    if (first.status() != Status::kOptimal) return add(first);
    optima = list_optima(first, add, most, options);
  });
  outputs.write_plot(input, first);
  ListOfOptima list{optima.listed, optima.is_complete, optima.count, optima.is_count_exact, {}};
  for (const std::vector<std::size_t>& group : optima.always_together) {
    std::vector<std::string>& named = list.always_together.emplace_back();
    for (const std::size_t v : group) named.push_back(input.names[static_cast<Vertex>(v)]);
  }
  return list;
}

std::string describe_list(const ListOfOptima& list) {
  if (list.listed == 0) return "no optimum to list";
  return "listed " + std::to_string(list.listed) + " of " + (list.is_count_exact ? "" : "at least ") +
         list.count + " optima (" + (list.is_complete ? "complete" : "not known to be complete") + ')';
}

// Returns why the certificate is lost, if it is.
std::exception_ptr write_certificate(const Outputs& outputs, const Solution& solution) try {
  if (const auto& file = outputs.certificate())
    file->write([&](std::ostream& out) { solution.write_certificate(out); });
  return nullptr;
} catch (const std::system_error&) {
  return std::current_exception();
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

  if (input.start) options.start = input.start->labels;
  options.watch = outputs.watcher();
  const std::optional<Checkpoint>& checkpoint = outputs.checkpoint();
  const Solution solution =
      checkpoint ? solve(input.problem, options, *checkpoint) : solve(input.problem, options);
  outputs.end_progress(solution);
  const bool has_solution = solution.cost() < Number::infinity();
  const double seconds = outputs.seconds();
  const std::string reason = why_stopped(input.problem, solution, options, seconds - started);
  const bool is_answer = solution.status() == Status::kOptimal || (options.budget && has_solution) ||
                         is_within_gap(solution, options);
  std::optional<ListOfOptima> optima;
  if (is_answer || (has_solution && !arguments.require_optimal)) {
    if (options.time_limit) *options.time_limit -= seconds - started;
    if (arguments.solutions) {
      optima = write_optima(outputs, input, solution, most_solutions(arguments, input.names.size()), options);
    } else {
      outputs.write_solution(input, solution);
    }
    outputs.note_free_edits(input, solution, notes);
  }
  const std::optional<cledit::Changes> start = input.changes_in(solution);
  if (const auto& file = outputs.report()) {
    Report report = report_on(solution, optima ? outputs.seconds() : seconds, notes, start);
    report.optima = optima;
    file->write([&](std::ostream& out) { write_report(out, report); });
  }
  const std::exception_ptr lost_certificate = write_certificate(outputs, solution);
  if (const std::optional<double> left = solution.seconds_left(); left && !is_answer && !options.heuristic)
    notes.add("the proof has " + describe_time_left(*left));
  if (start) notes.assumptions.insert(notes.assumptions.begin(), describe_start(*start, solution));
  refuse_contradiction(solution.contradiction(), input);
  outputs.summarize(describe(solution, options, reason) + describe_rounding(input.instance()) +
                        (optima ? ", " + describe_list(*optima) : "") + ", " +
                        counted(solution.nodes(), "node"),
                    notes);
  if (lost_certificate) std::rethrow_exception(lost_certificate);
  if (solution.status() == Status::kInfeasible) return kRefuted;
  if (optima && !optima->is_complete && optima->listed < arguments.solutions) return kStopped;
  return is_answer || (options.heuristic && has_solution && !solution.ran_out_of_memory()) ? kAnswered
                                                                                           : kStopped;
}

}  // namespace cledit::detail::cli
