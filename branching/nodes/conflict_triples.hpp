// Conflict triples: two edges at a centre whose other ends are not adjacent. The search branches on
// an edge of one.
#pragma once

#include "branching/bounds/ascent.hpp"
#include "kernel/working/dense_graph.hpp"

namespace cledit::detail {

// How many conflict triples hold the edge uv. A pair of weight 0 counts as a non-edge.
std::size_t triples_at(const DenseGraph& graph, Vertex u, Vertex v);
std::size_t count_conflict_triples(const DenseGraph& graph);

// Both need a graph with a conflict triple, as every graph is that the edge-cut rule leaves vertices of.
Pair edge_in_most_triples(const DenseGraph& graph);
Pair most_undecided_edge(const DenseGraph& graph, const Ascent& ascent, const Clustering& best);

}  // namespace cledit::detail
