// The kernel as a result of its own.
#pragma once

#include "kernel/kernelization.hpp"
#include "solver/settings.hpp"

namespace cledit::detail {

// An unweighted instance gives an unweighted kernel. With `all_rules`, the components that are solved
// before `settings.stop` are removed too. Throws std::length_error if a weighted kernel is too large to
// be listed, and std::domain_error if the instance has no solution.
Kernelization kernelize_instance(const Instance& instance, bool all_rules, const SolveSettings& settings);

}  // namespace cledit::detail
