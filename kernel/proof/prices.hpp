// Prices in exact integers: the evidence for a bound by sets, where a packing bounds by pairs.
//
// The value of a set is the weight of the pairs inside it. It is charged the prices of its members, and the
// toll of an odd set for every two members that it has in that. If no set is worth more than its charge, no
// clustering is worth more than all prices, plus k tolls for each odd set of 2k + 1 vertices. And a
// clustering costs the weight of all edges less its value.
//
// A packing may vouch for the sets inside a core. It charges a vertex y b(b - 1) / 2 for each conflict, b^2
// for each semidefinite vector, and the positive reduced weights of its pairs to earlier vertices of the
// core. No set is worth more than that.
#pragma once

#include <memory>
#include <vector>

#include "kernel/proof/packing.hpp"
#include "kernel/support/set_list.hpp"

namespace cledit::detail {

// The checker takes no greater one.
inline constexpr Weight kLargestPrice = Weight{1} << 49;

// All amounts count in units of 2^-shift.
struct Prices {
  int shift = 0;
  std::vector<Vertex> order;        // All vertices.
  std::vector<Weight> of_vertices;  // By place in the order.
  SetList odd_sets;                 // Of such places.
  std::vector<Weight> tolls;
  Vertex core_size = 0;                         // So many of the last places are the core.
  std::shared_ptr<const Packing> core_packing;  // On places.
  bool uses_limit = false;                      // Sets that are too large for a cluster may be underpriced.
};

}  // namespace cledit::detail
