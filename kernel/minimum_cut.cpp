#include "kernel/minimum_cut.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

namespace cledit::detail {

// Stoer and Wagner: order the vertices by always taking the one most attached to those before it. The
// cut around the last is the least that parts it from the one before, so those two can then be merged.
Weight minimum_cut(std::span<Weight> capacities, std::size_t size) {
  std::vector<std::size_t> order(size);
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::vector<Weight> attachment;
  const auto less_attached = [&](std::size_t u, std::size_t v) { return attachment[u] < attachment[v]; };
  Weight least = kInfinite;
  for (; order.size() > 1; order.pop_back()) {
    attachment.assign(size, 0);
    for (auto next = order.begin(); next != order.end(); ++next) {
      std::iter_swap(next, std::max_element(next, order.end(), less_attached));
      for (auto v = next + 1; v != order.end(); ++v) attachment[*v] += capacities[*next * size + *v];
    }
    const std::size_t last = order.back();
    const std::size_t before = order.end()[-2];
    least = std::min(least, attachment[last]);
    for (const std::size_t v : order) {
      capacities[v * size + before] = capacities[before * size + v] += capacities[last * size + v];
    }
  }
  return least;
}

}  // namespace cledit::detail
