// Iterative cycle packing (Lange, Karrenbauer and Andres 2018).
//
// Conflict cycles that share no weight, packed greedily, the shortest first. A cycle of edges that one
// non-edge closes costs at least its lightest pair.
//
// A packing can meet the cost of a solution only if each of its cycles holds exactly one pair that the
// solution edits. So only such cycles are sought, each from that pair.
#pragma once

#include "kernel/model/graph.hpp"
#include "kernel/proof/packing.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

// Only listed non-edges close a cycle. At the stop it returns the cycles so far.
DisjointBound pack_disjoint_cycles(const Graph& graph, const Clustering& solution, Meter& meter);

}  // namespace cledit::detail
