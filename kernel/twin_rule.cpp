#include "kernel/twin_rule.hpp"

#include <algorithm>

#include "kernel/support/random.hpp"

namespace cledit::detail {
namespace {

std::uint64_t arc_hash(Vertex to, Weight weight) { return mix(mix(to) + static_cast<std::uint64_t>(weight)); }

bool rows_agree(const Graph& graph, Vertex u, Vertex v) {
  const std::span<const Arc> other = graph.arcs(v);
  if (graph.arcs(u).size() != other.size() || (graph.missing() != 0 && graph.bulk(u) != graph.bulk(v)))
    return false;
  std::size_t next = 0;
  for (const Arc& arc : graph.arcs(u)) {
    if (arc.to == v) continue;
    if (other[next].to == u) ++next;
    if (arc != other[next++]) return false;
  }
  return true;
}

// Twins whose own pair is unlisted have the very same row, so sorting brings them together.
void find_unlisted_twins(const Graph& graph, std::span<const std::uint64_t> row_hash, Clustering& leader) {
  std::vector<Vertex> order = singletons(graph.size());
  std::stable_sort(order.begin(), order.end(), [&](Vertex u, Vertex v) { return row_hash[u] < row_hash[v]; });
  for (std::size_t i = 1; i < order.size(); ++i) {
    const Vertex u = order[i - 1];
    const Vertex v = order[i];
    if (row_hash[u] == row_hash[v] && !graph.arcs(v).empty() && graph.weight(u, v) == 0 &&
        rows_agree(graph, u, v))
      leader[v] = leader[u];
  }
}

}  // namespace

void merge_twins(Reduction& reduction) {
  const Graph& graph = reduction.graph();
  std::vector<std::uint64_t> row_hash(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (const Arc& arc : graph.arcs(v)) row_hash[v] += arc_hash(arc.to, arc.weight);
  }
  Clustering leader = singletons(graph.size());
  graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    if (weight >= 0 && leader[u] == u && leader[v] == v &&
        row_hash[u] - arc_hash(v, weight) == row_hash[v] - arc_hash(u, weight) && rows_agree(graph, u, v)) {
      leader[v] = u;
    }
  });
  if (graph.missing() == 0) find_unlisted_twins(graph, row_hash, leader);
  const std::size_t classes = reduction.merge(Clusters(std::move(leader)), "twins");
  reduction.counts().twins += classes;
}

}  // namespace cledit::detail
