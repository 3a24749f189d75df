#include "solver/kernelize.hpp"

#include <stdexcept>

#include "kernel/twin_rule.hpp"
#include "solver/pipeline.hpp"
#include "solver/schedule/scheduler.hpp"

namespace cledit::detail {
namespace {

constexpr std::size_t kMostListedPairs = 100'000'000;

StandIn stand_in_for(const Instance& instance) {
  if (instance.is_unweighted()) return {StandIn::Form::kClique};
  const Graph& graph = *instance.graph;
  const Weight one = Decimal::of(1).floor_units(instance.decimals);
  bool reaches_one = -graph.missing() >= one || graph.is_complete();
  graph.for_each_pair(
      [&](Vertex, Vertex, Weight weight) { reaches_one = reaches_one && std::abs(weight) >= one; });
  return instance.decimals > 0 && reaches_one ? StandIn{StandIn::Form::kPath, one} : StandIn{};
}

void remove_solved_components(Reduction& reduction, const Clustering& start, const SolveSettings& settings) {
  const Clusters parts(components(reduction.graph()));
  const ComponentResults results = solve_components(reduction.graph(), parts, start, 0, settings, {});
  std::vector<Weight> unpaid = results.proven_cost;
  const Clusters clusters(results.clustering);
  for (Vertex cluster = 0; cluster < clusters.count(); ++cluster) {
    Weight& cost = unpaid[parts.labels()[clusters[cluster].front()]];
    if (cost != kInfinite)
      reduction.record(Lifting::Kind::kCluster, clusters[cluster], std::exchange(cost, 0));
  }
  std::vector<Vertex> kept;
  for (Vertex v = 0; v < reduction.graph().size(); ++v) {
    if (unpaid[parts.labels()[v]] == kInfinite) kept.push_back(v);
  }
  reduction.keep_only(kept);
}

// An instance knows no bulk, so the pairs of merged vertices have to be listed.
Graph without_bulk(const Graph& graph) {
  std::vector<Vertex> bulky;
  const bool bulk_matters = graph.missing() != 0 && graph.missing() != kForbidden;
  for (Vertex v = 0; v < graph.size() && bulk_matters; ++v) {
    if (graph.bulk(v) > 1) bulky.push_back(v);
  }
  if (bulky.size() * graph.size() > kMostListedPairs) {
    throw std::length_error("the kernel has " + std::to_string(graph.size()) +
                            " vertices, too many for a weighted one");
  }
  std::vector<WeightedPair> pairs;
  graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    if (!bulk_matters || (graph.bulk(u) == 1 && graph.bulk(v) == 1)) pairs.push_back({u, v, weight});
  });
  for (const Vertex u : bulky) {
    for (Vertex v = 0; v < graph.size(); ++v) {
      if (u < v || graph.bulk(v) == 1) pairs.push_back({u, v, graph.weight(u, v)});
    }
  }
  return {graph.size(), pairs, graph.missing()};
}

}  // namespace

Kernelization kernelize_instance(const Instance& instance, bool all_rules, const SolveSettings& settings) {
  const ConstrainedGraph input = apply_constraints(instance);
  if (!input.contradiction.empty())
    throw std::domain_error("the infinite weights and constraints contradict each other");
  const StandIn stand_in = stand_in_for(instance);
  // The time limit is for solving components; only a request to stop cuts the rules short.
  const Stop request(settings.stop.token(), kNever);

  Reduction reduction(input.graph);
  if (all_rules) merge_inseparable(reduction, input);
  reduce_to_kernel(reduction, stand_in, request);
  if (all_rules) {
    // Merging twins would keep a graph neither unweighted nor its weights at least 1.
    if (stand_in.form == StandIn::Form::kVertex) merge_twins(reduction);
    remove_solved_components(
        reduction,
        isolate_local_optimum(reduction, local_optimum(reduction.graph(), request), stand_in, request),
        settings);
    reduce_to_kernel(reduction, stand_in, request);
  }

  Kernelization result;
  result.reduced.graph = std::make_shared<const Graph>(without_bulk(reduction.graph()));
  result.reduced.decimals = instance.decimals;
  result.offset = instance.value(input.paid + reduction.paid());
  result.input_size = instance.graph->size();
  result.input_fingerprint = fingerprint(instance);
  result.names = reduction.names();
  result.lifting = reduction.lifting();
  return result;
}

}  // namespace cledit::detail
