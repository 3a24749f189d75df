// What kind of graph this is, as far as that decides which bounds and moves suit it.
#pragma once

#include "kernel/model/graph.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {

// A graph of up to this size counts as dense if its mean degree exceeds both this number and this share of
// it.
CLEDIT_PARAMETER(unsigned, kSmallGraph, 200);
// Up to this size a component becomes a matrix at once. A larger one gets the sparse packing first.
CLEDIT_PARAMETER(unsigned, kDirectlyDense, 1500, 1, 8192);

// Whether the non-edges of conflict triples mostly weigh little beside their edges. Triples and stars then
// bound little, and cycles are needed.
bool has_light_non_edges(const Graph& graph);

// Whether the ends of edges repel each other, as those of a star must. Where unlisted pairs are free, only
// listed non-edges can do that, such as those between records of one source.
bool has_stars(const Graph& graph);

// Whether most pairs weigh 0, in a graph that is not small and dense.
bool has_free_non_edges(const Graph& graph);

// Whether a component is so large that cheaper bounds go before the search.
bool is_large(const Graph& graph);

}  // namespace cledit::detail
