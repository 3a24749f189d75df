#include "solver/cli/verdicts.hpp"

#include <array>
#include <cmath>
#include <iomanip>
#include <sstream>
#include <utility>

#include "kernel/instance/modularity.hpp"

namespace cledit::detail::cli {

namespace {

double percent_rounded_up(double part, double whole) { return std::ceil(10'000 * part / whole) / 100; }

}  // namespace

std::string fixed(double value, int decimals) {
  std::ostringstream text;
  text << std::fixed << std::setprecision(decimals) << value;
  return text.str();
}

std::string describe_upper_bound(double bound) { return fixed(std::ceil(1e6 * bound) / 1e6, 6); }

double gap_in_percent(const Number& cost, const Number& bound) {
  const double open = (Access::decimal(cost) + -Access::decimal(bound)).approximate();
  return open == 0 ? 0 : percent_rounded_up(open, cost.to_double());
}

std::string describe_rounding(const Instance& instance) {
  if (instance.rounding_error == 0) return "";
  if (instance.modularity) return " (for the rounded weights; Q and its bound are those of the true ones)";
  return " (for the rounded weights; true costs differ by at most " +
         instance.value(instance.rounding_error).text() + ")";
}

std::string describe_gap(const Number& cost, const Number& bound) {
  if (cost == Number::infinity()) return "no solution yet, lower bound " + bound.to_string();
  return "cost " + cost.to_string() + ", lower bound " + bound.to_string() + ", gap " +
         fixed(gap_in_percent(cost, bound), 2) + '%';
}

std::string describe_time_left(double seconds) {
  constexpr std::array<std::pair<double, const char*>, 4> kUnits{
      {{365.25 * 86'400, "years"}, {86'400, "days"}, {3600, "h"}, {60, "min"}}};
  for (const auto& [length, name] : kUnits) {
    if (seconds >= 2 * length) return "about " + fixed(seconds / length, 0) + ' ' + name + " left";
  }
  return "about " + fixed(std::ceil(seconds), 0) + " s left";
}

std::string describe_modularity(double found, double bound) {
  return "modularity " + fixed(found, 6) + ", upper bound " +
         (bound > found ? describe_upper_bound(bound) : fixed(found, 6));
}

bool is_within_gap(const Solution& solution, const Options& options) {
  return options.gap > 0 && solution.status() == Status::kFeasible && solution.gap() <= options.gap;
}

std::string describe_update(const Update& update) {
  if (!update.modularity) return describe_gap(update.cost, update.lower_bound);
  return describe_modularity(update.modularity->first, update.modularity->second) + ", gap " +
         fixed(percent_rounded_up(update.gap, 1), 2) + '%';
}

std::string describe_accounts(const std::vector<Account>& accounts) {
  std::ostringstream table;
  const auto write_row = [&](const auto& name, const auto&... cells) {
    table << std::left << std::setw(16) << name << std::right;
    ((table << ' ' << std::setw(14) << cells), ...) << '\n';
  };
  write_row("technique", "seconds", "work", "cost gain", "bound gain");
  for (const Account& own : accounts)
    write_row(own.name, fixed(own.seconds, 3), own.work, own.cost_gain, own.bound_gain);
  return table.str();
}

Report report_on(const Solution& solution, double seconds, const Notes& notes) {
  const Instance& instance = *Access::data(solution).instance;
  const Outcome& outcome = Access::data(solution).outcome;
  std::vector<TechniqueReport> techniques;
  for (const auto& [name, own_seconds, work, cost_gain, bound_gain] : solution.techniques())
    techniques.push_back({name, own_seconds, work, Access::decimal(cost_gain), Access::decimal(bound_gain)});
  return {.status = name_of(solution.status()),
          .cost = Access::decimal(solution.cost()),
          .bound = Access::decimal(solution.lower_bound()),
          .rounding_error = instance.value(instance.rounding_error),
          .seconds = seconds,
          .nodes = solution.nodes(),
          .vertices = instance.graph->size(),
          .edges = stated_graph(instance).edge_count(),
          .kernel_vertices = outcome.kernel_vertices,
          .kernel_edges = outcome.kernel_edges,
          .root = outcome.statistics.root,
          .search = outcome.statistics.below_root,
          .notes = notes,
          .answers = answers_of(solution),
          .seconds_left = solution.seconds_left(),
          .techniques = std::move(techniques)};
}

std::optional<StartReport> report_on_start(const std::optional<Start>& start, const Solution& solution) {
  if (!start || !Access::data(solution).has_solution()) return std::nullopt;
  const cledit::Changes changes = solution.changes_since(start->labels);
  return StartReport{Access::decimal(changes.cost), changes.gap, changes.modularity, changes.moved,
                     changes.added};
}

std::string describe_start(const StartReport& start, const Solution& solution) {
  const std::string grade = start.cost.is_infinite() ? "breaks a constraint"
                            : start.modularity
                                ? "has modularity " + fixed(*start.modularity, 6) + ", gap " +
                                      fixed(percent_rounded_up(start.gap, 1), 2) + '%'
                                : "has " + describe_gap(Access::number(start.cost), solution.lower_bound());
  return "the start " + grade + ", and " + std::to_string(start.moved) + " of its " +
         std::to_string(Access::data(solution).clusters.labels().size() - start.added) + " vertices moved" +
         (start.added > 0 ? ", beside " + std::to_string(start.added) + " new" : "");
}

std::string why_stopped(const Solution& solution, const Options& options, double seconds_solving) {
  if (solution.ran_out_of_memory()) return "out of memory";
  if (options.stop.stop_requested()) return "stopped by a signal";
  if (options.time_limit && seconds_solving >= *options.time_limit) return "time limit reached";
  if (solution.lower_bound() == solution.cost() ||
      (options.budget && Access::data(solution).instance->rounding_error > 0))
    return "rounding leaves it open";
  return "a component is too large for the search under this --memory-limit";
}

std::string describe(const Solution& solution, const Options& options, const std::string& reason) {
  const SolutionData& data = Access::data(solution);
  const std::string budget = options.budget.value_or(0).to_string();
  const std::string gap = data.has_solution() ? describe_gap(solution.cost(), solution.lower_bound()) : "";
  const std::string clusters = ", " + counted(data.clusters.count(), "cluster");
  const std::string unproven =
      is_within_gap(solution, options) ? "within the gap" : "unproven (" + reason + ")";
  if (const auto modularity = answers_of(solution).modularity) {
    return (solution.status() == Status::kOptimal ? "optimal: " : unproven + ": ") +
           describe_modularity(modularity->first, modularity->second) + clusters;
  }
  if (!data.has_solution() && !options.budget) {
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
