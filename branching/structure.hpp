// What kind of graph this is, as far as that decides which bounds and moves suit it.
#pragma once

#include "kernel/model/graph.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {

// Up to this size, short conflicts suffice in a dense graph, and prices can search clusters of any reach.
inline constexpr unsigned kSmallGraph = 200;
CLEDIT_PARAMETER(unsigned, kDirectlyDense, 1500, 1, 8192,
                 "a component of more vertices gets cheaper bounds before it becomes a matrix");

// Whether the non-edges of conflict triples mostly weigh little beside their edges. Triples and stars then
// bound little, and cycles are needed.
bool has_light_non_edges(const Graph& graph);

// Whether the ends of edges repel each other, as those of a star must. Where unlisted pairs are free, only
// listed non-edges can do that, such as those between records of one source.
bool has_stars(const Graph& graph);

// Whether most pairs weigh 0, in a graph that is not small and dense.
bool has_free_non_edges(const Graph& graph);

// Whether the limit on size is so low that it keeps any search for sets short.
bool has_small_clusters(const Graph& graph);

// Whether a limit on the number of clusters makes the non-edges matter everywhere. The packing then needs all
// pairs.
bool needs_all_pairs(const Graph& graph);

// Whether the bounds would gain much from a limit of so many clusters.
bool bounds_use_count(const Graph& graph, std::size_t most);

// Whether a component is so large that cheaper bounds go before the search.
bool is_large(const Graph& graph);

// Whether the gap between these two is worth dearer bounds. A narrow one closes in a few nodes.
bool is_gap_wide(Weight cutoff, double estimate);

}  // namespace cledit::detail
