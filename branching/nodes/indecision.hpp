// The score by which the search picks an edge to branch on.
#pragma once

#include <vector>

#include "branching/bounds/ascent.hpp"

namespace cledit::detail {

// How fractional the edge is, weighted by how much of the packing rests on it.
class Indecision {
 public:
  explicit Indecision(const Ascent& ascent) : ascent_(ascent) { ascent.loads(loads_); }

  double operator()(Vertex u, Vertex v) const {
    const std::size_t slot = ascent_.rows().find_slot(u, v);
    if (slot >= loads_.size()) return 0;
    const double x = ascent_.value(slot).x;
    return (1e-4 + x * (1 - x)) * (1e-3 + loads_[slot]);
  }

 private:
  const Ascent& ascent_;
  std::vector<float> loads_;
};

}  // namespace cledit::detail
