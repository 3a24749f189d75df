// Data reduction by heavy pairs (Böcker, Briesemeister and Klau 2011).
//
// Pairs that outweigh the rest of a row.
//
// An edge uv is dominant at u if it weighs at least the magnitudes of all other pairs of u. Then u loses
// nothing by moving to the cluster of v. That holds wherever the others are, so all such edges can be merged
// at once, one for each u. A merged vertex has the cut around its group as its row, so the rule reaches
// larger cuts as it is repeated.
//
// A non-edge uv is heavy at u if its magnitude is at least the weight of all edges of u. Where u is with v,
// it is no worse off alone, so the pair can be forbidden.
#pragma once

#include <span>
#include <vector>

#include "kernel/reduction.hpp"
#include "kernel/support/stop.hpp"

namespace cledit::detail {

// For each of `vertices` that has a dominant edge, that edge, with the vertex first.
std::vector<Pair> dominant_edges(const Graph& graph, std::span<const Vertex> vertices);

// The listed non-edges of u that outweigh its edges, and are not yet forbidden.
std::vector<Vertex> heavy_non_edges(const Graph& graph, Vertex u);

// Merges dominant edges until there are next to none. The graph has no infinite edges.
void merge_dominant_edges(Reduction& reduction, const Stop& stop = {});

}  // namespace cledit::detail
