// Finds the places where the gap lies.
#pragma once

#include <vector>

#include "branching/bounds/ascent.hpp"
#include "kernel/working/working_graph.hpp"

namespace cledit::detail {

using Region = std::vector<Vertex>;

// The vertices within `hops` of the pairs on which the point is fractional or differs from `incumbent`, in
// connected sets. A hub joins each set that reaches it, and connects none. A set that is most of the graph is
// left out.
std::vector<Region> regions_around_gap(const WorkingGraph& graph, const Ascent& ascent,
                                       const Clustering& incumbent, int hops, Meter& meter);

// The pairs that the packing uses, weighted so that good clusters of it are parts that few conflicts leave.
Graph load_graph(const WorkingGraph& graph, const Ascent& ascent);

// The clusters of `parts` as regions, or none unless nearly all of the packing lies inside them.
std::vector<Region> regions_from_parts(const WorkingGraph& graph, const Graph& loads,
                                       const Clustering& parts);

}  // namespace cledit::detail
