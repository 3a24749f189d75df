// Generated images and volumes, as graphs whose unlisted pairs are free.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "kernel/model/graph.hpp"
#include "kernel/support/random.hpp"

namespace cledit::detail {

// How strongly a detector sees a border at each place, from 0 to about 1. The true borders are those between
// the cells around random points, one point to a block. Some borders are faint, and there are blotches.
class BorderMap {
 public:
  using Place = std::array<int, 3>;

  explicit BorderMap(std::size_t dimensions) : dimensions_(dimensions) {}

  double at(Place place) const {
    std::array<std::pair<double, std::uint64_t>, 2> nearest{{{HUGE_VAL, 0}, {HUGE_VAL, 0}}};
    for (int near = 0; near < (dimensions_ == 2 ? 9 : 27); ++near) {
      const Place block{place[0] / kBlock + near % 3, place[1] / kBlock + near / 3 % 3,
                        place[2] / kBlock + near / 9};
      Random random(hash(block));
      double square = 0;
      for (std::size_t axis = 0; axis < dimensions_; ++axis)
        square += std::pow((block[axis] - 1 + random.unit()) * kBlock - place[axis], 2);
      nearest[1] = std::min(nearest[1], {std::sqrt(square), hash(block)});
      if (nearest[1] < nearest[0]) std::swap(nearest[0], nearest[1]);
    }
    const double contrast = 0.25 + 0.6 * Random(nearest[0].second ^ nearest[1].second).unit();
    const double blotch = Random(~hash({place[0] / 3, place[1] / 3, place[2] / 3})).unit();
    return contrast * std::exp(-std::pow(nearest[1].first - nearest[0].first, 2) / 8) +
           0.4 * std::pow(blotch, 6) + 0.15 * Random(hash(place) + 1).unit();
  }

 private:
  static constexpr int kBlock = 20;

  static std::uint64_t hash(Place place) {
    std::uint64_t sum = 0;
    for (const int coordinate : place) sum = mix(sum + static_cast<std::uint64_t>(coordinate));
    return sum;
  }

  std::size_t dimensions_;
};

// A square or a cube. Each pixel is paired with those 1, 3 and 9 away along each axis. The weight is the log
// odds, in thousandths, against the strongest border between the two.
inline Graph pixel_graph(Vertex size, std::size_t dimensions) {
  const auto side = static_cast<Vertex>(std::lround(std::pow(size, 1.0 / static_cast<double>(dimensions))));
  const std::array<Vertex, 4> strides{1, side, side * side, dimensions == 2 ? 0 : side * side * side};
  const BorderMap map(dimensions);
  std::vector<double> borders;
  std::vector<WeightedPair> pairs;
  for (Vertex v = 0; v < strides[dimensions]; ++v) {
    const BorderMap::Place place{static_cast<int>(v % side), static_cast<int>(v / side % side),
                                 static_cast<int>(v / side / side)};
    borders.push_back(map.at(place));
    for (std::size_t axis = 0; axis < dimensions; ++axis) {
      double strongest = borders[v];
      for (Vertex away = 1; away <= std::min(9U, static_cast<Vertex>(place[axis])); ++away) {
        const Vertex u = v - away * strides[axis];
        strongest = std::clamp(std::max(strongest, borders[u]), 0.05, 0.95);
        if (away == 1 || away == 3 || away == 9)
          pairs.push_back({u, v, std::lround(1000 * std::log((1 - strongest) / strongest))});
      }
    }
  }
  return {strides[dimensions], pairs, 0};
}

}  // namespace cledit::detail
