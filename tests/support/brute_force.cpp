#include "tests/support/brute_force.hpp"

#include <algorithm>
#include <set>

namespace cledit::detail {
namespace {

Weight capped(Wide cost) { return static_cast<Weight>(std::min<Wide>(cost, kInfinite)); }

// The cost of a cluster holds its non-edges, and its edges to greater vertices outside.
Weight cluster_cost(const Graph& graph, const Instance& constraints, unsigned set) {
  const auto holds = [set](Vertex v) { return ((set >> v) & 1U) != 0; };
  for (const auto [u, v] : constraints.together) {
    if (holds(u) != holds(v)) return kInfinite;
  }
  for (const auto [u, v] : constraints.apart) {
    if (holds(u) && holds(v)) return kInfinite;
  }
  for (std::size_t i = 0; i < constraints.groups.size(); ++i) {
    if (std::ranges::count_if(constraints.groups[i], holds) > 1) return kInfinite;
  }
  std::size_t size = 0;
  for (Vertex v = 0; v < graph.size(); ++v) size += holds(v) ? graph.members(v) : 0;
  if (size > std::min(graph.cluster_limits().largest, constraints.cluster_limits.largest)) return kInfinite;
  Wide cost = 0;
  for (Vertex u = 0; u < graph.size(); ++u) {
    for (Vertex v = u + 1; v < graph.size() && holds(u); ++v)
      cost += std::max<Weight>(0, holds(v) ? -graph.weight(u, v) : graph.weight(u, v));
  }
  return capped(cost);
}

Weight cheapest_partition(const Graph& graph, const Instance& constraints) {
  const unsigned sets = 1U << graph.size();
  std::vector<Weight> own(sets);
  std::vector<Weight> best(sets, kInfinite);
  best[0] = 0;
  for (unsigned set = 1; set < sets; ++set) {
    own[set] = cluster_cost(graph, constraints, set);
    const unsigned least = set & -set;
    for (unsigned cluster = set; cluster != 0; cluster = (cluster - 1) & set) {
      if ((cluster & least) != 0) best[set] = std::min(best[set], own[cluster] + best[set ^ cluster]);
    }
  }
  return best.back();
}

}  // namespace

Weight optimum(const Instance& instance) { return cheapest_partition(*instance.graph, instance); }

Weight optimum(const Graph& graph) { return cheapest_partition(graph, {}); }

Weight optimum(const WorkingGraph& graph) { return graph.paid() + optimum(graph.extract(graph.vertices())); }

void for_each_solution(const Instance& instance,
                       const std::function<void(const Clustering&, Weight)>& visit) {
  Clustering labels(instance.graph->size());
  const auto is_together = [&](const Pair& pair) { return labels[pair.u] == labels[pair.v]; };
  const std::function<void(Vertex, Vertex)> place = [&](Vertex v, Vertex used) {
    for (Vertex label = 0; v < labels.size() && label <= used; ++label) {
      labels[v] = label;
      place(v + 1, std::max(used, label + 1));
    }
    if (v < labels.size() || !std::ranges::all_of(instance.together, is_together) ||
        std::ranges::any_of(instance.apart, is_together))
      return;
    const auto is_too_large = [&](Vertex label) {
      return static_cast<std::size_t>(std::ranges::count(labels, label)) > instance.cluster_limits.largest;
    };
    if (!instance.cluster_limits.allows(used) || std::ranges::any_of(labels, is_too_large)) return;
    for (std::size_t i = 0; i < instance.groups.size(); ++i) {
      std::set<Vertex> met;
      for (const Vertex member : instance.groups[i]) {
        if (!met.insert(labels[member]).second) return;
      }
    }
    if (const Weight cost = plain_cost(*instance.graph, labels); cost < kInfinite) visit(labels, cost);
  };
  place(0, 0);
}

Weight plain_cost(const Graph& graph, const Clustering& clustering) {
  Wide cost = 0;
  for (Vertex u = 0; u < graph.size(); ++u) {
    for (Vertex v = u + 1; v < graph.size(); ++v)
      cost += std::max<Weight>(0, clustering[u] == clustering[v] ? -graph.weight(u, v) : graph.weight(u, v));
  }
  return capped(cost);
}

}  // namespace cledit::detail
