// Prices in exact integers: the evidence for a bound by sets, where a packing bounds by pairs.
//
// The value of a set is the weight of the pairs inside it. It is charged the prices of its members, and the
// toll of an odd set for every two members that it has in that. If no set is worth more than its charge, no
// clustering is worth more than all prices, plus k tolls for each odd set of 2k + 1 vertices. And a
// clustering costs the weight of all edges less its value.
#pragma once

#include <vector>

#include "kernel/support/set_list.hpp"

namespace cledit::detail {

// All amounts count in units of 2^-shift.
struct Prices {
  int shift = 0;
  std::vector<Vertex> order;        // All vertices.
  std::vector<Weight> of_vertices;  // By place in the order.
  SetList odd_sets;                 // Of such places.
  std::vector<Weight> tolls;
};

}  // namespace cledit::detail
