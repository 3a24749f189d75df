// Greedy additive edge contraction (see Lange, Karrenbauer and Andres 2018).
//
// Merges the two clusters whose pairs weigh most in sum, for as long as that sum is positive.
#pragma once

#include "kernel/model/graph.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

// `graph` has no infinite edges, and its unlisted pairs are free. After a stop, the clustering is what has
// been merged by then.
Clustering contract_greedily(const Graph& graph, Meter& meter);

}  // namespace cledit::detail
