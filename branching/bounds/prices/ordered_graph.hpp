// A graph numbered so that each vertex has few neighbours after it, and so that neighbours are mostly close
// in memory.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "kernel/model/graph.hpp"

namespace cledit::detail {

struct OrderedGraph {
  explicit OrderedGraph(const Graph& unordered);

  // The listed pairs of v with the vertices after `after`.
  std::span<const Arc> arcs_after(Vertex v, Vertex after) const {
    const std::span<const Arc> arcs = graph.arcs(v);
    return {
        std::partition_point(arcs.begin(), arcs.end(), [after](const Arc& arc) { return arc.to <= after; }),
        arcs.end()};
  }
  std::span<const Arc> later_arcs(Vertex v) const { return graph.arcs(v).last(later_count[v]); }

  std::vector<Vertex> order;  // What each vertex of `graph` is called in the unordered one.
  Graph graph;
  std::vector<Vertex> later_count;
  std::vector<Weight> heaviest;  // The edge of each vertex, or 0.
  bool is_local;
};

// Whether no edge outweighs what its pair would weigh if it were unlisted. Then two members of a set that is
// worth looking at are listed with each other, or both with a third.
bool has_local_clusters(const Graph& graph);

}  // namespace cledit::detail
