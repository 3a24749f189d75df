#include "io/results/json.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/outputs.hpp"
#include "solver/cli/signals.hpp"

namespace cledit::detail::cli {
namespace {

Report report_on(const Input& input, const Solution& solution, double seconds, const Notes& notes) {
  const Outcome& outcome = Access::data(solution).outcome;
  return {.status = name_of(solution.status()),
          .cost = Access::decimal(solution.cost()),
          .bound = Access::decimal(solution.lower_bound()),
          .rounding_error = Access::decimal(input.problem.rounding_error()),
          .seconds = seconds,
          .nodes = outcome.standing.nodes,
          .vertices = input.problem.vertex_count(),
          .edges = input.instance().graph->edge_count(),
          .kernel_vertices = outcome.kernel_vertices,
          .kernel_edges = outcome.kernel_edges,
          .root = outcome.statistics.root,
          .search = outcome.statistics.below_root,
          .notes = notes};
}

std::string why_stopped(const Solution& solution, const Options& options, double seconds_solving) {
  if (Access::data(solution).outcome.out_of_memory) return "out of memory";
  if (options.stop.stop_requested()) return "stopped by a signal";
  if (options.time_limit && seconds_solving >= *options.time_limit) return "time limit reached";
  const Standing& standing = Access::data(solution).outcome.standing;
  if (standing.bound == standing.cost ||
      (options.budget && Access::data(solution).instance->rounding_error > 0))
    return "rounding leaves it open";
  return "a component is too large for the search under this --memory-limit";
}

std::string describe(const Solution& solution, const Options& options, const std::string& reason) {
  const SolutionData& data = Access::data(solution);
  const std::string budget = options.budget.value_or(0).to_string();
  const std::string gap = data.has_solution() ? describe_gap(solution.cost(), solution.lower_bound()) : "";
  const std::string clusters = ", " + counted(data.clusters.count(), "cluster");
  switch (solution.status()) {
    case Status::kOptimal:
      return "optimal: cost " + solution.cost().to_string() + clusters;
    case Status::kFeasible:
      return (options.budget ? "within the budget of " + budget : "unproven (" + reason + ")") + ": " + gap +
             clusters;
    case Status::kInfeasible:
      return "infeasible: no solution costs at most " + budget + ", lower bound " +
             solution.lower_bound().to_string();
    default:
      return "unknown (" + reason + "): the budget of " + budget + " is unproven either way, lower bound " +
             solution.lower_bound().to_string();
  }
}

}  // namespace

ExitStatus run_solve(const Arguments& arguments) {
  Options options = arguments.solving;
  options.stop = stop_on_signal();
  const Outputs outputs(arguments);
  Notes notes;
  const Input input = load_input(arguments, notes, options.stop);
  const double started = outputs.seconds();
  if (options.time_limit) *options.time_limit -= started;
  if (outputs.shows_progress())
    options.progress = [&](const Progress& progress) { outputs.show_progress(progress); };

  const Solution solution = solve(input.problem, options);
  outputs.clear_progress();
  const SolutionData& data = Access::data(solution);
  const double seconds = outputs.seconds();
  const std::string reason = why_stopped(solution, options, seconds - started);
  const bool is_answer = solution.status() == Status::kOptimal || (options.budget && data.has_solution());
  if (is_answer || (data.has_solution() && !arguments.require_optimal)) {
    outputs.write_solution(input, solution);
    outputs.note_free_edits(input, solution, notes);
  }
  if (const auto& file = outputs.report())
    file->write([&](std::ostream& out) { write_report(out, report_on(input, solution, seconds, notes)); });
  if (const auto& file = outputs.certificate())
    file->write([&](std::ostream& out) { solution.write_certificate(out); });

  refuse_contradiction(data.outcome.contradiction, input.names);
  outputs.summarize(describe(solution, options, reason) + describe_rounding(input.instance()) + ", " +
                        counted(data.outcome.standing.nodes, "node"),
                    notes);
  if (solution.status() == Status::kInfeasible) return kRefuted;
  return is_answer || (options.heuristic && data.has_solution() && !data.outcome.out_of_memory) ? kAnswered
                                                                                                : kStopped;
}

}  // namespace cledit::detail::cli
