// The way in for a solution that a bound has suggested.
#pragma once

#include "branching/incumbent/incumbent.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

// Makes `clustering` keep the graph's limits on clusters, even after the stop, and moves single vertices
// while that gains. Returns the work done.
Work descend(const Graph& graph, Clustering& clustering, const Stop& stop);

// Improves `clustering` by a short cool annealing, and crosses it with the incumbent. Returns the work done.
Work offer_polished(Incumbent& incumbent, const Clustering& clustering, std::uint64_t seed, const Stop& stop);

}  // namespace cledit::detail
