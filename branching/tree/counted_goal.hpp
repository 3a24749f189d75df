// The cheapest solution with an allowed number of clusters.
#pragma once

#include "branching/incumbent/counted_annealer.hpp"
#include "branching/tree/search.hpp"

namespace cledit::detail {

// Proves the annealer's solution cheapest among those with an allowed number of clusters, and improves it on
// the way. The graph is held as a matrix.
Searched prove_counted(const Assignment& assignment, ClusterLimits count, CountedAnnealer& annealer);

}  // namespace cledit::detail
