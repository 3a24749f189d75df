// Packing stars (Bläsius et al. 2022).
//
// A first bound for a large graph: stars that share no pair, packed in one pass and in O(n + m) memory.
// A star of k ends that are not adjacent costs k - 1 times its lightest pair.
#pragma once

#include "branching/bounds/warm_start.hpp"
#include "kernel/model/graph.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

// `graph` has no infinite edges. At the stop it returns the stars so far.
DisjointBound pack_disjoint_stars(const Graph& graph, Meter& meter);

// Those stars, with a point at which each of them is tight.
WarmStart start_from(const DisjointBound& packed);

}  // namespace cledit::detail
