// A block is a largest set of vertices that the listed pairs keep connected when any one vertex is taken out.
// Two blocks share at most one vertex. If unlisted pairs are free, solutions of the two fit together there at
// no cost.
#pragma once

#include <vector>

#include "kernel/working/working_graph.hpp"

namespace cledit::detail {

// All blocks but the largest, each anchored at the vertex that leads to the largest, and the farthest first.
// The listed pairs of `graph` are connected, apart from vertices that have none.
std::vector<Piece> small_blocks(const Graph& graph);

}  // namespace cledit::detail
