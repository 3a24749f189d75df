// A first bound for a large graph: stars that share no pair, packed in one pass and in O(n + m) memory.
// A star of k ends that are not adjacent costs k - 1 times its lightest pair.
#pragma once

#include "kernel/model/graph.hpp"
#include "kernel/proof/packing.hpp"
#include "kernel/support/stop.hpp"

namespace cledit::detail {

struct PackedStars {
  Packing packing;
  Weight bound = 0;
};

// `graph` has no infinite edges. At `stop` it returns the stars so far.
PackedStars pack_disjoint_stars(const Graph& graph, const Stop& stop = {});

}  // namespace cledit::detail
