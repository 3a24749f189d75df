// Limits on the number of clusters of a solution, or on their size.
#pragma once

#include <cstddef>
#include <cstdint>

namespace cledit::detail {

inline constexpr std::size_t kNoLimit = SIZE_MAX;

// A count and a limit on size never come together.
struct ClusterLimits {
  std::size_t least = 0;
  std::size_t most = kNoLimit;
  std::size_t largest = kNoLimit;  // The members of a cluster, which are vertices of the input.

  bool allows(std::size_t count) const { return least <= count && count <= most; }
  bool has_count() const { return least > 0 || most != kNoLimit; }
  bool has_size() const { return largest != kNoLimit; }
  bool is_free() const { return !has_count() && !has_size(); }
};

}  // namespace cledit::detail
