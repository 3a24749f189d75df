// Where a search under prices branches.
//
// Most fractional shares only average equally cheap solutions, and branching there gains nothing. The gap
// lies where the best solution is worth less than it is charged, and where it does not use up an odd set.
#pragma once

#include "branching/bounds/prices/price_ascent.hpp"

namespace cledit::detail {

// An edge that the shares take close to half of the time, and whose ends have much of the gap of `solution`.
// `unit` is a typical weight.
Pair choose_edge_by_prices(const Graph& graph, const PriceAscent& ascent, const Prices& prices,
                           const Clustering& solution, double unit, Meter& meter);

}  // namespace cledit::detail
