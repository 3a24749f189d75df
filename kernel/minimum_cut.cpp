#include "kernel/minimum_cut.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

namespace cledit::detail {

// Nagamochi and Ibaraki: order the vertices by always taking the one most attached to those before it. No cut
// that parts a vertex from the one before it is lighter than its attachment. So where that suffices, the two
// can be merged, and the attachment of the last vertex is itself a cut.
bool all_cuts_reach(std::span<Weight> capacities, std::size_t size, Weight least, Meter& meter) {
  std::vector<std::size_t> order(size);
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::vector<Weight> attachment;
  const auto less_attached = [&](std::size_t u, std::size_t v) { return attachment[u] < attachment[v]; };
  while (order.size() > 1) {
    meter.count(2 * order.size() * order.size());
    if (meter.stopped()) return false;
    attachment.assign(size, 0);
    for (auto next = order.begin(); next != order.end(); ++next) {
      std::iter_swap(next, std::max_element(next, order.end(), less_attached));
      for (auto v = next + 1; v != order.end(); ++v) attachment[*v] += capacities[*next * size + *v];
    }
    if (attachment[order.back()] < least) return false;
    for (std::size_t i = order.size(); --i > 0;) {
      const std::size_t merged = order[i];
      const std::size_t before = order[i - 1];
      if (attachment[merged] < least) continue;
      order.erase(order.begin() + static_cast<std::ptrdiff_t>(i));
      for (const std::size_t v : order)
        capacities[v * size + before] = capacities[before * size + v] += capacities[merged * size + v];
    }
  }
  return true;
}

}  // namespace cledit::detail
