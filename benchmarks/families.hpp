// Generated graphs beside the planted ones.
#pragma once

#include <cmath>
#include <vector>

#include "kernel/model/clustering.hpp"
#include "kernel/support/random.hpp"

namespace cledit::detail {

// A square grid in blocks of 20 by 20. Pairs inside a block weigh 1 and those between two -1, but for a share
// whose signs are flipped. Unlisted pairs are free.
inline Graph signed_grid(Vertex size, double flipped) {
  constexpr Vertex kBlock = 20;
  const auto side = static_cast<Vertex>(std::lround(std::sqrt(size)));
  Random random(size);
  std::vector<WeightedPair> pairs;
  const auto add = [&](Vertex u, Vertex v, bool crosses) {
    pairs.push_back({u, v, crosses != (random.unit() < flipped) ? -1 : 1});
  };
  for (Vertex v = 0; v < side * side; ++v) {
    if (v % side > 0) add(v - 1, v, v % side % kBlock == 0);
    if (v >= side) add(v - side, v, v / side % kBlock == 0);
  }
  return {side * side, pairs, 0};
}

}  // namespace cledit::detail
