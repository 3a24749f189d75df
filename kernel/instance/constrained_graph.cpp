#include "kernel/instance/constrained_graph.hpp"

#include <algorithm>
#include <map>
#include <span>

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
  std::vector<Vertex> queue{ends.v};
  toward[ends.v] = ends.v;
  for (std::size_t i = 0; toward[ends.u] == kNoVertex; ++i) {
    for (const Arc& arc : graph.arcs(queue[i])) {
      if (arc.weight != kInfinite || toward[arc.to] != kNoVertex) continue;
      toward[arc.to] = queue[i];
      queue.push_back(arc.to);
    }
  }
  std::vector<Vertex> chain{ends.u};
  while (chain.back() != ends.v) chain.push_back(toward[chain.back()]);
  return chain;
}

std::vector<Vertex> find_contradiction(const Graph& graph, const Clusters& groups) {
  if (groups.count() == graph.size()) return {};
  const std::vector<Weight> inner = inner_weights(graph, groups.labels());
  const auto broken = std::find(inner.begin(), inner.end(), kForbidden);
  if (broken == inner.end()) return {};
  return shortest_chain(graph, forbidden_pair(graph, groups[static_cast<Vertex>(broken - inner.begin())]));
}

}  // namespace

ConstrainedGraph apply_constraints(const Instance& instance, Weight divisor) {
  ConstrainedGraph result{instance.graph, 0, {}, {}};
  if (divisor != 1) result.graph = std::make_shared<const Graph>(instance.graph->divided_by(divisor));
  const Graph& graph = *result.graph;

  std::map<std::pair<Vertex, Vertex>, Weight> forced;
  for (const Weight demand : {kInfinite, kForbidden}) {
    for (const auto [u, v] : demand == kInfinite ? instance.together : instance.apart) {
      if (u == v && demand == kInfinite) continue;
      const auto [entry, is_new] = forced.try_emplace(std::minmax(u, v), demand);
      if (u == v || entry->second != demand || graph.weight(u, v) == -demand)
        return {result.graph, kInfinite, {u, v}, {}};
      if (is_new)
        result.paid +=
            demand == kInfinite ? cost_together(graph.weight(u, v)) : cost_apart(graph.weight(u, v));
    }
  }
  if (!forced.empty()) {
    std::vector<WeightedPair> pairs;
    graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
      if (!forced.contains({u, v})) pairs.push_back({u, v, weight});
    });
    for (const auto& [pair, weight] : forced) pairs.push_back({pair.first, pair.second, weight});
    result.graph = std::make_shared<const Graph>(graph.size(), pairs, graph.missing(), graph.bulks());
  }
  result.inseparable = components(*result.graph, kInfinite);
  result.contradiction = find_contradiction(*result.graph, Clusters(result.inseparable));
  return result;
}

}  // namespace cledit::detail
