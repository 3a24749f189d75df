// solve, list_optima, kernelize and lift.
#include <cmath>
#include <stdexcept>
#include <unordered_map>

#include "solver/api/access.hpp"
#include "solver/api/run.hpp"
#include "solver/far_pairs/attempts.hpp"
#include "solver/kernelize.hpp"
#include "solver/questions/optima.hpp"
#include "solver/verify/cluster_check.hpp"

namespace cledit {
namespace detail {
namespace {

constexpr double kKernelTimeLimit = 10;
constexpr Budget kNoBudget{kInfinite - 1, kInfinite - 1};

// Has the independent checker confirm the solution before anyone sees it.
Solution conclude(std::shared_ptr<const Instance> instance, Outcome outcome, Budget budget,
                  bool has_certificate, std::vector<Account> techniques = {}) {
  SolutionData data;
  const Standing standing = outcome.standing;
  if (standing.bound > standing.cost)
    throw std::logic_error("internal error: the bound exceeds the cost of a solution");
  if (standing.bound > budget.most) {
    data.status = Status::kInfeasible;
  } else if (standing.cost <= budget.enough) {
    data.status = standing.bound == standing.cost ? Status::kOptimal : Status::kFeasible;
    data.clusters = Clusters(std::move(outcome.clustering));
    const auto name = [](Vertex v) { return "vertex " + std::to_string(v); };
    if (verify::check_clustering(*instance, data.clusters.labels(), name) != standing.cost)
      throw std::logic_error("internal error: the edits do not have the cost found");
  }
  data.instance = std::move(instance);
  data.outcome = std::move(outcome);
  data.has_certificate = has_certificate;
  data.techniques = std::move(techniques);
  return Access::solution(std::move(data));
}

// `bound` is one of the input.
Solution lift_clustering(const Kernel& kernel, const Clustering& clustering, const Decimal& bound) {
  const Kernelization& data = Access::data(kernel);
  const std::shared_ptr<const Instance>& input = Access::instance(Access::input(kernel));
  const Weight reduced_cost = cost_of(*data.reduced.graph, clustering);
  if (reduced_cost == kInfinite)
    throw std::invalid_argument("the solution breaks an infinite weight of the kernel");

  const ConstrainedGraph constrained = apply_constraints(*input);
  Outcome outcome;
  outcome.clustering =
      connected_clusters(*constrained.graph, data.lifting.lift(data.input_size, data.names, clustering));
  outcome.standing.cost = add_costs(constrained.paid, cost_of(*constrained.graph, outcome.clustering));
  outcome.standing.bound = std::max<Weight>(0, bound.floor_units(input->decimals));
  const Decimal promised = data.offset + data.reduced.value(reduced_cost + data.reduced.rounding_error);
  if (!constrained.contradiction.empty() || input->value(outcome.standing.cost) > promised) {
    throw std::invalid_argument("the kernel is damaged: the lifted solution costs more than it promises");
  }
  return conclude(input, std::move(outcome), kNoBudget, false);
}

}  // namespace

Clustering clustering_of(const std::vector<std::size_t>& labels) {
  std::unordered_map<std::size_t, Vertex> first_with;
  Clustering clustering;
  for (const std::size_t label : labels) {
    clustering.push_back(first_with.try_emplace(label, static_cast<Vertex>(clustering.size())).first->second);
  }
  return clustering;
}

Budget budget_for(const Instance& instance, const Decimal& budget) {
  const Decimal doubt =
      budget.rounded
          ? Decimal::of(
                1, budget.exponent + static_cast<int>(std::to_string(std::abs(budget.mantissa)).size()) - 18)
          : Decimal();
  const auto units = [&](const Decimal& limit, Weight shift) {
    return std::min(limit.floor_units(instance.decimals) + shift, kMaxTotalWeight);
  };
  return {units(budget + -doubt, -instance.rounding_error), units(budget + doubt, instance.rounding_error)};
}

Solution solve_after(const std::vector<std::size_t>& before, const Problem& problem, const Options& options,
                     LongRun long_run) {
  std::shared_ptr<const Instance> instance = Access::instance(problem);
  Run run(options, *instance, before);
  SolveSettings settings = run.settings();
  settings.long_run = std::move(long_run);
  Outcome outcome = solve_in_attempts(instance, settings);
  run.record_moves(outcome.standing, Technique::kDescent,
                   outcome.standing.nodes > 1 ? Technique::kBranching : Technique::kPacking);
  return conclude(instance, std::move(outcome), settings.budget.value_or(kNoBudget), options.certificate,
                  run.accounts());
}

}  // namespace detail

using detail::Access;

Solution solve(const Problem& problem, const Options& options) {
  return detail::solve_after({}, problem, options);
}

Optima list_optima(const Solution& optimum, const std::function<void(const Solution&)>& visit,
                   std::uint64_t most, const Options& options) {
  const detail::SolutionData& data = Access::data(optimum);
  if (data.status != Status::kOptimal || !data.instance->cluster_limits.is_free() || most == 0)
    throw std::invalid_argument("a list of optima starts with a proven one, without limits on clusters");
  const auto verify_and_visit = [&](const detail::Clustering& clustering) {
    detail::Outcome outcome;
    outcome.clustering = clustering;
    outcome.standing = data.outcome.standing;
    visit(detail::conclude(data.instance, std::move(outcome), detail::kNoBudget, false));
  };
  const detail::Listed listed =
      detail::list_optima(*data.instance, data.clusters.labels(), most,
                          detail::Run(options, *data.instance).settings(), verify_and_visit);
  Optima optima{listed.count,
                listed.knows_all && listed.known == listed.count,
                listed.known.str(),
                listed.knows_all,
                {}};
  const detail::Clusters groups(listed.always_together);
  for (detail::Vertex i = 0; i < groups.count(); ++i) {
    if (groups[i].size() > 1) optima.always_together.emplace_back(groups[i].begin(), groups[i].end());
  }
  return optima;
}

Problem Kernel::problem() const { return Access::problem({data_, &data_->reduced}); }
Number Kernel::offset() const { return Access::number(data_->offset); }

Kernel kernelize(const Problem& problem, Rules rules, const Options& options) {
  Options solving = options;
  solving.time_limit = options.time_limit.value_or(detail::kKernelTimeLimit);
  solving.budget.reset();
  solving.gap = 0;
  const detail::Instance& instance = *Access::instance(problem);
  if (instance.modularity || !instance.cluster_limits.is_free())
    throw std::invalid_argument("there is no kernel for modularity or under limits on clusters");
  solving.start.clear();
  solving.watch = nullptr;
  return Access::kernel(
      problem, kernelize_instance(instance, rules == Rules::kAll, detail::Run(solving, instance).settings()));
}

Solution lift(const Kernel& kernel, const std::vector<std::size_t>& labels) {
  if (labels.size() != kernel.problem().vertex_count())
    throw std::invalid_argument("each vertex of the kernel needs one label");
  return detail::lift_clustering(kernel, detail::clustering_of(labels), {});
}

Solution lift(const Kernel& kernel, const Solution& solution) {
  const detail::SolutionData& data = Access::data(solution);
  if (data.instance.get() != &Access::data(kernel).reduced || !data.has_solution()) {
    throw std::invalid_argument("this is no solution of the kernel's problem");
  }
  return detail::lift_clustering(kernel, data.clusters.labels(),
                                 Access::data(kernel).offset + Access::decimal(solution.lower_bound()));
}

}  // namespace cledit
