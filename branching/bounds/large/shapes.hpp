// Large conflicts, read off the weights.
//
// A conflict b with multiplier y uses up the weights -y b_u b_v exactly. So it suits a set of centres and a
// set of ends, with edges between the two and non-edges inside each. One with -1 on the smaller side and +1
// on the other proves a complete bipartite graph. One with -w on the centre proves a star whose edges weigh
// w. A search by the point does not find these, since no small part of them is violated.
#pragma once

#include "kernel/model/graph.hpp"
#include "kernel/proof/packing.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

// The multiplier of each is the one that its weights suggest. It takes time about linear in the graph and the
// pairs of what it finds.
ConflictList<double> find_large_shapes(const Graph& graph, Meter& meter);

}  // namespace cledit::detail
