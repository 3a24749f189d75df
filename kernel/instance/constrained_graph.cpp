#include "kernel/instance/constrained_graph.hpp"

#include <algorithm>
#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/filtered_graph.hpp>
#include <span>
#include <tuple>

#include "kernel/model/boost_graph.hpp"
#include "kernel/model/clustering.hpp"

namespace cledit::detail {
namespace {

// A forbidden pair among `group`, which holds one.
Pair forbidden_pair(const Graph& graph, std::span<const Vertex> group) {
  for (const Vertex u : group) {
    for (const Arc& arc : graph.arcs(u)) {
      if (arc.weight == kForbidden && std::binary_search(group.begin(), group.end(), arc.to))
        return {u, arc.to};
    }
  }
  for (const Vertex u : group) {
    for (const Vertex v : group) {
      if (u != v && graph.weight(u, v) == kForbidden) return {u, v};
    }
  }
  return {kNoVertex, kNoVertex};
}

std::vector<Vertex> shortest_chain(const Graph& graph, Pair ends) {
  std::vector<Vertex> toward(graph.size(), kNoVertex);
  const auto is_infinite = +[](const BoostEdge& edge) { return edge.arc.weight == kInfinite; };
  boost::breadth_first_search(boost::make_filtered_graph(graph, is_infinite), ends.v,
                              boost::visitor(boost::make_bfs_visitor(boost::record_predecessors(
                                                 toward.data(), boost::on_tree_edge())))
                                  .vertex_index_map(get(boost::vertex_index, graph)));
  std::vector<Vertex> chain{ends.u};
  while (chain.back() != ends.v) chain.push_back(toward[chain.back()]);
  return chain;
}

std::vector<Vertex> find_contradiction(const Graph& graph, const Clusters& groups, std::size_t largest) {
  if (groups.count() == graph.size()) return {};
  for (Vertex group = 0; group < groups.count(); ++group) {
    if (groups[group].size() > largest) return {groups[group].begin(), groups[group].end()};
  }
  const std::vector<Weight> inner = inner_weights(graph, groups.labels());
  const auto broken = std::find(inner.begin(), inner.end(), kForbidden);
  if (broken == inner.end()) return {};
  return shortest_chain(graph, forbidden_pair(graph, groups[static_cast<Vertex>(broken - inner.begin())]));
}

bool precedes(const WeightedPair& a, const WeightedPair& b) {
  return std::tie(a.u, a.v) < std::tie(b.u, b.v);
}

// Each demand once, as an infinite weight, in ascending order. A pair may have both.
std::vector<WeightedPair> demands_of(const Instance& instance) {
  std::vector<WeightedPair> demands;
  for (const auto [u, v] : instance.together) {
    if (u != v) demands.push_back({std::min(u, v), std::max(u, v), kInfinite});
  }
  for (const auto [u, v] : instance.apart) demands.push_back({std::min(u, v), std::max(u, v), kForbidden});
  std::stable_sort(demands.begin(), demands.end(), precedes);
  const auto is_repeat = [](const WeightedPair& a, const WeightedPair& b) {
    return !precedes(a, b) && a.weight == b.weight;
  };
  demands.erase(std::unique(demands.begin(), demands.end(), is_repeat), demands.end());
  return demands;
}

}  // namespace

ConstrainedGraph apply_constraints(const Instance& instance, Weight divisor) {
  if (instance.groups.size() > 0) return apply_constraints(with_groups_listed(instance), divisor);
  ConstrainedGraph result{instance.graph, 0, {}, {}};
  if (divisor != 1) result.graph = std::make_shared<const Graph>(instance.graph->divided_by(divisor));
  const std::vector<WeightedPair> demands = demands_of(instance);
  for (std::size_t i = 0; i < demands.size(); ++i) {
    const auto [u, v, demand] = demands[i];
    const Weight weight = result.graph->weight(u, v);
    if (u == v || weight == -demand || (i > 0 && !precedes(demands[i - 1], demands[i])))
      return {result.graph, kInfinite, {u, v}, {}};
    result.paid += demand == kInfinite ? cost_together(weight) : cost_apart(weight);
  }
  if (!demands.empty()) result.graph = std::make_shared<const Graph>(result.graph->with_weights(demands));
  result.inseparable = components(*result.graph, kInfinite);
  result.contradiction =
      find_contradiction(*result.graph, Clusters(result.inseparable), instance.cluster_limits.largest);
  if (instance.cluster_limits.is_free()) return result;
  Graph limited = *result.graph;
  limited.limit_clusters(instance.cluster_limits);
  result.graph = std::make_shared<const Graph>(std::move(limited));
  return result;
}

}  // namespace cledit::detail
