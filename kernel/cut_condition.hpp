// The condition of the edge-cut rule (matrix_node_rule.hpp) that needs a minimum cut.
#pragma once

#include <span>

#include "kernel/support/work.hpp"
#include "kernel/working/working_graph.hpp"

namespace cledit::detail {

// Whether each cut of `members` weighs at least `rho` in magnitudes. The first member has an edge to each
// other one. False after the stop, and for more members than the checker takes.
bool cuts_reach(const WorkingGraph& graph, std::span<const Vertex> members, Weight rho, Meter& meter);

}  // namespace cledit::detail
