// Subset-row inequalities (Jepsen, Petersen, Spoorendonk and Pisinger 2008). The tolls are their duals.
//
// Disjoint clusters hold at most k disjoint pairs of a set of 2k + 1 vertices. A fractional choice can hold
// more, as when it takes each edge of a five-cycle one half times. Such a set is then given a toll.
#pragma once

#include "branching/bounds/prices/price_ascent.hpp"

namespace cledit::detail {

// New odd sets that the fractional choice of `ascent` violates.
SetList find_odd_sets(const PriceAscent& ascent, Vertex size, Random& random, Meter& meter);

}  // namespace cledit::detail
