// What kind of graph this is, as far as that decides which bounds and moves suit it.
#pragma once

#include "kernel/model/graph.hpp"

namespace cledit::detail {

// Whether the non-edges of conflict triples mostly weigh little beside their edges. Triples and stars then
// bound little, and cycles are needed.
bool has_light_non_edges(const Graph& graph);

// Whether most pairs weigh 0, in a graph that is not small and dense.
bool has_free_non_edges(const Graph& graph);

}  // namespace cledit::detail
