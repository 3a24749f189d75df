// The numbers of the problem: vertices, pair weights and costs.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

namespace cledit::detail {

using Vertex = std::uint32_t;
inline constexpr Vertex kNoVertex = std::numeric_limits<Vertex>::max();

// Positive: an edge and its cost to delete. Otherwise a non-edge, and minus its cost to insert.
using Weight = std::int64_t;
__extension__ using Wide = __int128;

// The finite weights of a graph sum to at most this in magnitude, so no merged weight and no cost
// overflows or reaches kInfinite.
inline constexpr Weight kMaxTotalWeight = Weight{1} << 60;
inline constexpr Weight kInfinite = Weight{1} << 61;
inline constexpr Weight kForbidden = -kInfinite;

// The weight of two pairs that become one.
constexpr Weight add_weights(Weight a, Weight b) {
  if (a == kForbidden || b == kForbidden) return kForbidden;
  return a == kInfinite || b == kInfinite ? kInfinite : a + b;
}

// The sum of two costs, either of which may be kInfinite.
constexpr Weight add_costs(Weight a, Weight b) { return a + b < kInfinite ? a + b : kInfinite; }

constexpr Weight cost_apart(Weight weight) { return weight > 0 ? weight : 0; }
constexpr Weight cost_together(Weight weight) { return weight < 0 ? -weight : 0; }

struct Pair {
  Vertex u;
  Vertex v;
  bool operator==(const Pair&) const = default;
};

struct WeightedPair {
  Vertex u;
  Vertex v;
  Weight weight;
};

// One label a vertex, each below the number of vertices. Equal labels share a cluster.
using Clustering = std::vector<Vertex>;

}  // namespace cledit::detail
