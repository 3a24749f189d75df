// What one bound hands to the next, and a node of the search to its children.
#pragma once

#include <span>
#include <vector>

#include "kernel/proof/packing.hpp"
#include "kernel/support/set_list.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {

CLEDIT_PARAMETER(float, kNodeSigma, 0.5, 0.05, 5,
                 "the step size with which the ascent starts below the root");
inline constexpr int kLargestTabuEntry = 5;
// The step size with which the ascent starts on a graph that is too large for a matrix.
inline constexpr float kSparseSigma = 0.2F;

struct PairValue {
  Vertex u;
  Vertex v;
  float x;
};

// Where prices stood: the sets that were taken in part, each with its share, and the price of each vertex.
struct PriceStart {
  SetList sets;
  std::vector<double> shares;
  std::vector<double> prices;  // Each includes half of the tolls of its vertex.
  SetList odd_sets{};
  std::vector<double> tolls{};

  // `image` gives each vertex its new name below `size`, or kNoVertex. Merged vertices add their prices.
  PriceStart renamed(std::span<const Vertex> image, Vertex size) const;
};

// Where an ascent stood, in terms that survive merging and dropping vertices.
struct WarmStart {
  ConflictList<double> conflicts;
  std::vector<PairValue> point;  // The pairs with x > 0. If there are no conflicts, the edges are used.
  float sigma = 0;
  double unit = 0;
  PriceStart prices{};
  std::vector<float> semidefinite{};  // As many for each vertex, if there are semidefinite vectors.
  bool is_escalated = false;          // The conflicts that are held back at first have been brought in.
  bool regions_pay = false;           // They did at the parent, so this node tries them too.

  // `image` gives each vertex its new name, or kNoVertex to drop it.
  WarmStart renamed(std::span<const Vertex> image) const;
  // For each set, what lies inside it and in no set before it, with the vertices numbered as in the set.
  std::vector<WarmStart> dealt(std::span<const std::vector<Vertex>> sets, Vertex capacity) const;
  std::size_t bytes() const {
    return conflicts.bytes() + point.size() * sizeof(PairValue) + semidefinite.size() * sizeof(float) +
           8 * (prices.sets.member_count() + prices.odd_sets.member_count() + prices.prices.size());
  }
};

}  // namespace cledit::detail
