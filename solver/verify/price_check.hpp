// The lower bound of prices (docs/certificates.md).
#pragma once

#include <vector>

#include "solver/verify/proof_graph.hpp"

namespace cledit::detail::verify {

// Amounts are not negative, and count in units of 2^-shift.
struct StatedPrices {
  int shift = 0;
  Group order;
  std::vector<Weight> prices;  // By place in the order.
  std::vector<Group> odd_sets;
  std::vector<Weight> tolls;
};

// Confirms that no set is worth more than its charge, and returns what no solution costs less than beyond
// graph.paid(). It rejects prices whose search takes too long at any one vertex.
Wide check_prices(const ProofGraph& graph, const StatedPrices& stated);

}  // namespace cledit::detail::verify
