// An instance with a limit on the number of clusters.
#pragma once

#include "solver/pipeline.hpp"

namespace cledit::detail {

// First solves it without the limit, which gives a start and a bound. The cost is kInfinite if no solution
// was found, and so is the bound if there is none.
Outcome solve_counted(const Instance& instance, const SolveSettings& settings);

}  // namespace cledit::detail
