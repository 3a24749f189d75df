// Greedy additive edge contraction (see Lange, Karrenbauer and Andres 2018).
//
// Merges the two clusters whose pairs weigh most in sum, for as long as that sum is positive.
#pragma once

#include <cstdint>
#include "kernel/model/graph.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

// `graph` has no infinite edges, and its unlisted pairs are free. After a stop, the clustering is what has
// been merged by then.
Clustering contract_greedily(const Graph& graph, Meter& meter);
// The same, but the weight between two clusters counts less the larger they are, and has some noise. So no
// cluster swallows its neighbours before they have formed.
Clustering contract_in_balance(const Graph& graph, std::uint64_t seed, Meter& meter);

}  // namespace cledit::detail
