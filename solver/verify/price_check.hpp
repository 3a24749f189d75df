// The lower bound of prices (docs/certificates.md).
#pragma once

#include <vector>

#include "solver/verify/packing_check.hpp"

namespace cledit::detail::verify {

// Amounts are not negative, and count in units of 2^-shift.
struct StatedPrices {
  int shift = 0;
  Group order;
  std::vector<Exact> prices;  // By place in the order.
  std::vector<Group> odd_sets;
  std::vector<Exact> tolls;
  std::size_t core_size = 0;       // So many of the last vertices have `core_packing` vouch for their sets.
  std::size_t largest = kNoLimit;  // Only the sets of so many members count.
};

// Confirms that no set is worth more than its charge, and returns what no solution costs less than beyond
// graph.paid(). It rejects prices whose search takes too long at any one vertex.
Exact check_prices(const ProofGraph& graph, const StatedPrices& stated, PackingCheck& core_packing);

}  // namespace cledit::detail::verify
