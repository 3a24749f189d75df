#include "solver/cli/verdicts.hpp"

#include <algorithm>

namespace cledit::detail::cli {

std::string describe_rounding(const Instance& instance) {
  if (instance.rounding_error == 0) return "";
  if (instance.modularity) return " (for the rounded weights; Q and its bound are those of the true ones)";
  return " (for the rounded weights; true costs differ by at most " +
         instance.value(instance.rounding_error).text() + ")";
}

bool is_within_gap(const Solution& solution, const Options& options) {
  return options.gap > 0 && solution.status() == Status::kFeasible && solution.gap() <= options.gap;
}

std::string describe_start(const cledit::Changes& start, const Solution& solution) {
  const std::string grade =
      start.cost == Number::infinity() ? "breaks a constraint"
      : start.modularity
          ? "has modularity " + fixed(*start.modularity, 6) + ", gap " + fixed(in_percent(start.gap), 2) + '%'
          : "has " + describe_gap(start.cost, solution.lower_bound(), start.gap);
  return "the start " + grade + ", and " + std::to_string(start.moved) + " of its " +
         std::to_string(solution.labels().size() - start.added) + " vertices moved" +
         (start.added > 0 ? ", beside " + std::to_string(start.added) + " new" : "");
}

std::string why_stopped(const Problem& problem, const Solution& solution, const Options& options,
                        double seconds_solving) {
  if (solution.ran_out_of_memory()) return "out of memory";
  if (options.stop.stop_requested()) return "stopped by a signal";
  if (options.time_limit && seconds_solving >= *options.time_limit) return "time limit reached";
  if (solution.lower_bound() == solution.cost() || (options.budget && problem.rounding_error() > 0))
    return "rounding leaves it open";
  return "a component is too large for the search under this --memory-limit";
}

std::string describe(const Solution& solution, const Options& options, const std::string& reason) {
  const std::vector<std::size_t> labels = solution.labels();
  const std::string budget = options.budget.value_or(0).to_string();
  const std::string gap = describe_gap(solution.cost(), solution.lower_bound(), solution.gap());
  const std::string clusters = ", " + counted(labels.empty() ? 0 : std::ranges::max(labels) + 1, "cluster");
  const std::string unproven =
      is_within_gap(solution, options) ? "within the gap" : "unproven (" + reason + ")";
  if (const auto modularity = answers_of(solution).modularity) {
    return (solution.status() == Status::kOptimal ? "optimal: " : unproven + ": ") +
           describe_modularity(*modularity) + clusters;
  }
  if (solution.cost() == Number::infinity() && !options.budget) {
    return solution.status() == Status::kInfeasible
               ? "infeasible: no solution has this number of clusters"
               : "unknown (" + reason + "): no solution with this number of clusters was found";
  }
  switch (solution.status()) {
    case Status::kOptimal:
      return "optimal: cost " + solution.cost().to_string() + clusters;
    case Status::kFeasible:
      return (options.budget ? "within the budget of " + budget : unproven) + ": " + gap + clusters;
    case Status::kInfeasible:
      return "infeasible: no solution costs at most " + budget + ", lower bound " +
             solution.lower_bound().to_string();
    default:
      return "unknown (" + reason + "): the budget of " + budget + " is unproven either way, lower bound " +
             solution.lower_bound().to_string();
  }
}

}  // namespace cledit::detail::cli
