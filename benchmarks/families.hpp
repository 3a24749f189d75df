// Generated graphs beside the planted ones.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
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

inline Graph unweighted(Vertex size, std::vector<Pair> edges) {
  const auto key = [](const Pair& edge) {
    return std::uint64_t{std::min(edge.u, edge.v)} << 32 | std::max(edge.u, edge.v);
  };
  std::sort(edges.begin(), edges.end(), [&](const Pair& a, const Pair& b) { return key(a) < key(b); });
  std::vector<WeightedPair> pairs;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (edges[i].u != edges[i].v && (i == 0 || key(edges[i]) != key(edges[i - 1])))
      pairs.push_back({edges[i].u, edges[i].v, 1});
  }
  return {size, pairs, -1};
}

// Random points in a square, in random order, with an edge between those that are close.
inline Graph geometric_graph(Vertex size, double degree) {
  Random random(size);
  const double side = std::sqrt(size * std::numbers::pi / degree);  // The radius is 1.
  const auto cells = static_cast<std::size_t>(side) + 3;
  std::vector<std::vector<Vertex>> grid(cells * cells);
  std::vector<std::pair<double, double>> points;
  std::vector<Pair> edges;
  for (Vertex v = 0; v < size; ++v) {
    const auto [x, y] = points.emplace_back(std::pair{side * random.unit(), side * random.unit()});
    const std::size_t corner = static_cast<std::size_t>(x) * cells + static_cast<std::size_t>(y);
    for (std::size_t near = 0; near < 9; ++near) {
      for (const Vertex u : grid[corner + near / 3 * cells + near % 3]) {
        if (std::hypot(points[u].first - x, points[u].second - y) < 1) edges.push_back({u, v});
      }
    }
    grid[corner + cells + 1].push_back(v);
  }
  return unweighted(size, std::move(edges));
}

// Holme and Kim's model: each new vertex links to `links` others by their degree, or half of the time to a
// neighbour of the last one, which closes a triangle.
inline Graph power_law_graph(Vertex size, Vertex links) {
  Random random(size);
  std::vector<Pair> edges{{0, size > 1 ? 1U : 0U}};
  for (Vertex v = 2; v < size; ++v) {
    const std::size_t before = edges.size();
    for (Vertex link = 0; link < links; link += 1) {
      const Pair drawn = edges[random.below(before)];
      const bool closes_triangle = link + 1 < links && random.below(2) == 0;
      const bool takes_first = random.below(2) == 0;
      edges.push_back({takes_first ? drawn.u : drawn.v, v});
      if (closes_triangle) edges.push_back({takes_first ? drawn.v : drawn.u, v});
      link += closes_triangle ? 1 : 0;
    }
  }
  return unweighted(size, std::move(edges));
}

// Random points in a square, with an edge between the closest pairs: `density` of all.
inline Graph dense_graph(Vertex size, double density) {
  Random random(size);
  std::vector<std::pair<double, double>> points;
  std::vector<std::pair<double, Pair>> by_distance;
  for (Vertex v = 0; v < size; ++v) {
    const auto [x, y] = points.emplace_back(std::pair{random.unit(), random.unit()});
    for (Vertex u = 0; u < v; ++u)
      by_distance.push_back({std::hypot(points[u].first - x, points[u].second - y), {u, v}});
  }
  std::stable_sort(by_distance.begin(), by_distance.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  std::vector<Pair> edges;
  while (static_cast<double>(edges.size()) < density * static_cast<double>(by_distance.size()))
    edges.push_back(by_distance[edges.size()].second);
  return unweighted(size, std::move(edges));
}

}  // namespace cledit::detail
