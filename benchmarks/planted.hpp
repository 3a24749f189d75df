// Unweighted graphs of planted clusters under noise, with the vertices in random order.
#pragma once

#include <algorithm>
#include <tuple>

#include "kernel/model/clustering.hpp"
#include "kernel/support/random.hpp"

namespace cledit::detail {

struct Planting {
  Vertex size;
  Vertex cluster_size = 10;  // Sizes are spread evenly from half of this to one and a half times it.
  double noise = 0.05;       // The share of the inner edges that go, and as many edges come at random.
  Vertex hubs = 0;           // Vertices with an edge to every tenth vertex.
};

inline Graph planted_graph(const Planting& planting) {
  Random random(planting.size);
  std::vector<Vertex> name = singletons(planting.size);
  random.shuffle(name);
  std::vector<WeightedPair> edges;
  const auto add = [&](Vertex u, Vertex v) {
    if (u != v) edges.push_back({std::min(name[u], name[v]), std::max(name[u], name[v]), 1});
  };
  const auto any = [&] { return random.below(planting.size); };
  for (Vertex first = 0, end = 0; first < planting.size; first = end) {
    end = std::min(planting.size,
                   first + (planting.cluster_size + 1) / 2 + random.below(planting.cluster_size + 1));
    for (Vertex u = first; u < end; ++u) {
      for (Vertex v = u + 1; v < end; ++v) {
        const Pair edge = random.unit() < planting.noise ? Pair{any(), any()} : Pair{u, v};
        add(edge.u, edge.v);
      }
    }
  }
  for (Vertex hub = 0; hub < planting.hubs; ++hub) {
    for (Vertex i = 0; i < planting.size / 10; ++i) add(hub, any());
  }
  const auto ends = [](const WeightedPair& edge) { return std::tie(edge.u, edge.v); };
  std::sort(edges.begin(), edges.end(), [&](auto& a, auto& b) { return ends(a) < ends(b); });
  edges.erase(std::unique(edges.begin(), edges.end(), [&](auto& a, auto& b) { return ends(a) == ends(b); }),
              edges.end());
  return {planting.size, edges, -1};
}

}  // namespace cledit::detail
