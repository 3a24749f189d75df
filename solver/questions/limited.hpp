// A solve under limits on the number of clusters, or on their size.
//
// Limits forbid most reductions, and often the free optimum keeps them anyway. So a solve without them goes
// first, and its bound holds under the limits too.
#pragma once

#include "solver/pipeline.hpp"

namespace cledit::detail {

// The cost is kInfinite if it has found no solution, and then the bound too if there is none.
Outcome solve_limited(const Instance& instance, const SolveSettings& settings);

}  // namespace cledit::detail
