// Solves an instance without the pairs that never matter. Each attempt solves a sparse instance that is no
// dearer, and lists what its solution should not have joined.
#pragma once

#include <memory>

#include "solver/pipeline.hpp"

namespace cledit::detail {

// Lists all pairs at once where attempts do not pay, or cannot be stored or shared among ranks. `instance` is
// replaced by the one that the outcome is of, in which the solution has its true cost.
Outcome solve_in_attempts(std::shared_ptr<const Instance>& instance, const SolveSettings& settings);

}  // namespace cledit::detail
