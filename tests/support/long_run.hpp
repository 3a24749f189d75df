// A solve with checkpoints or other ranks, within one process.
#pragma once

#include "solver/api/access.hpp"

namespace cledit::detail {

inline Solution solve_long(const Problem& problem, Options options, LongRun long_run,
                           std::function<void(const Update&)> watch) {
  options.long_run = std::make_shared<const LongRun>(std::move(long_run));
  options.watch = std::move(watch);
  return solve(problem, options);
}

}  // namespace cledit::detail
