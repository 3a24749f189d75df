// The minimum cut of a small dense graph.
//
// boost::stoer_wagner_min_cut is not used: in Boost 1.74 it can return a cut that is not the least, which
// would make the edge-cut rule unsound. tests/kernel/minimum_cut_test.cpp holds such a graph.
#pragma once

#include <span>

#include "kernel/model/weight.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

// Whether no cut weighs less than `least`; false after the stop. `capacities` is a symmetric matrix of `size`
// rows without negative entries. It is used up.
bool all_cuts_reach(std::span<Weight> capacities, std::size_t size, Weight least, Meter& meter);

}  // namespace cledit::detail
