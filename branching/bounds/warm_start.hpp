// What one bound hands to the next, and a node of the search to its children.
#pragma once

#include <span>
#include <vector>

#include "kernel/proof/packing.hpp"

namespace cledit::detail {

struct PairValue {
  Vertex u;
  Vertex v;
  float x;
};

// Where an ascent stood, in terms that survive merging and dropping vertices.
struct WarmStart {
  ConflictList<double> conflicts;
  std::vector<PairValue> point;  // The pairs with x > 0. If there are no conflicts, the edges are used.
  float sigma = 0;
  double unit = 0;

  // `image` gives each vertex its new name, or kNoVertex to drop it.
  WarmStart renamed(std::span<const Vertex> image) const;
  // For each set, what lies inside it and in no set before it, with the vertices numbered as in the set.
  std::vector<WarmStart> dealt(std::span<const std::vector<Vertex>> sets, Vertex capacity) const;
  std::size_t bytes() const { return conflicts.bytes() + point.size() * sizeof(PairValue); }
};

}  // namespace cledit::detail
