// The way in for a solution that a bound has suggested.
#pragma once

#include "branching/incumbent/incumbent.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

// Improves `clustering` by a short cool annealing, and crosses it with the incumbent. Returns the work done.
Work offer_polished(Incumbent& incumbent, const Clustering& clustering, std::uint64_t seed, const Stop& stop);

}  // namespace cledit::detail
