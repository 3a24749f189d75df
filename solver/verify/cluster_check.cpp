#include "solver/verify/cluster_check.hpp"

#include <algorithm>
#include <cstdlib>
#include <vector>

namespace cledit::detail::verify {

Weight check_clustering(const Instance& instance, const Clustering& labels, const Namer& name) {
  const Graph& graph = *instance.graph;
  const auto refuse = [&](Vertex u, Vertex v, const char* cause) {
    throw Rejection(name(u) + " and " + name(v) + cause);
  };
  require(labels.size() == graph.size(), "each vertex needs one cluster");
  std::vector<Exact> later_mates(graph.size());  // Their bulk, by label.
  std::vector<std::size_t> sizes(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) {
    require(labels[v] < graph.size(), "a cluster has no valid label");
    if (++sizes[labels[v]] > instance.cluster_limits.largest) {
      throw Rejection("the cluster of " + name(v) + " has more than " + std::to_string(sizes[labels[v]] - 1) +
                      " vertices");
    }
    later_mates[labels[v]] += graph.bulk(v);
  }
  const auto clusters = graph.size() - static_cast<std::size_t>(std::count(sizes.begin(), sizes.end(), 0));
  if (!instance.cluster_limits.allows(clusters))
    throw Rejection("the number of clusters is " + std::to_string(clusters) + ", which was not asked for");
  Amount cost;
  for (Vertex u = 0; u < graph.size(); ++u) {
    Exact unlisted = later_mates[labels[u]] -= graph.bulk(u);
    for (const auto [v, weight] : graph.arcs(u)) {
      const bool is_together = labels[u] == labels[v];
      unlisted -= u < v && is_together ? graph.bulk(v) : 0;
      if (v < u || is_together == (weight > 0)) continue;
      if (std::abs(weight) == kInfinite) refuse(u, v, " have infinite weight, and cannot be edited");
      cost += std::abs(weight);
    }
    for (Vertex v = u + 1; unlisted > 0 && graph.missing() == kForbidden; ++v) {
      if (labels[u] == labels[v] && graph.weight(u, v) == kForbidden)
        refuse(u, v, " have infinite weight, and cannot be edited");
    }
    cost += -Amount::of(graph.missing()).times(unlisted * graph.bulk(u));
  }
  for (const auto [u, v] : instance.together) {
    if (labels[u] != labels[v]) refuse(u, v, " must be together");
  }
  for (const auto [u, v] : instance.apart) {
    if (labels[u] == labels[v]) refuse(u, v, " must be apart");
  }
  std::vector<Pair> last_met(graph.size(), {kNoVertex, kNoVertex});  // By label: a group, and its member.
  for (Vertex group = 0; group < instance.groups.size(); ++group) {
    for (const Vertex v : instance.groups[group]) {
      if (last_met[labels[v]].u == group) refuse(last_met[labels[v]].v, v, " must be apart");
      last_met[labels[v]] = {group, v};
    }
  }
  return cost.stored();
}

}  // namespace cledit::detail::verify
