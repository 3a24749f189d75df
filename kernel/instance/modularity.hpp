// Modularity as Cluster Editing. With degrees d, their sum 2m and the resolution p / q, a pair weighs
// 2m q A_uv - p d_u d_v. The degrees become bulks, so only the edges are listed. A loop adds
// twice its weight to a degree, and is inside every cluster.
#pragma once

#include <stdexcept>

#include "kernel/instance/instance.hpp"

namespace cledit::detail {

struct Modularity {
  Instance network;
  // Q is (at_no_cost - 2 cost) / scale.
  Wide at_no_cost;
  Wide scale;

  double resolution;

  // Q, from the weights of the network before any rounding.
  double of(const Clustering& clustering) const;
  // The greatest Q at this cost or more.
  double at_most(Weight cost) const;
};

// The graph that edits refer to.
inline const Graph& stated_graph(const Instance& instance) {
  return instance.modularity ? *instance.modularity->network.graph : *instance.graph;
}

// Keeps the constraints. Throws std::invalid_argument unless the resolution and the listed pairs are positive
// and finite, or 0 for a pair, and there is an edge. Throws std::range_error if the numbers do not fit.
Instance modularity_instance(const Instance& network, const Decimal& resolution);

}  // namespace cledit::detail
