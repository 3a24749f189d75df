// The one rule for the gap, which the Python package uses too.
#pragma once

#include <cmath>
#include <optional>
#include <utility>

namespace cledit::detail {

// As Solution::gap(). `open` is the cost less its bound, and `modularity` is Q with its bound.
inline double gap_between(double open, double cost, std::optional<std::pair<double, double>> modularity) {
  if (!modularity) return !(open > 0) ? 0 : std::isinf(cost) ? 1 : open / cost;
  const auto [found, bound] = *modularity;
  return bound <= found ? 0 : found == 0 ? HUGE_VAL : (bound - found) / std::abs(found);
}

}  // namespace cledit::detail
