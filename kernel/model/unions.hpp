// Builds the finest clustering that keeps the given pairs together.
#pragma once

#include <boost/pending/disjoint_sets.hpp>
#include <cstdint>
#include <numeric>
#include <vector>

#include "kernel/model/graph.hpp"

namespace cledit::detail {

class Unions {
 public:
  explicit Unions(Vertex size) : parents_(size), ranks_(size) {
    std::iota(parents_.begin(), parents_.end(), Vertex{0});
  }

  void join(Vertex u, Vertex v) { sets().union_set(u, v); }
  Vertex find(Vertex v) { return sets().find_set(v); }
  Clustering clustering() {
    for (Vertex v = 0; v < parents_.size(); ++v) parents_[v] = find(v);
    return parents_;
  }

 private:
  // Five bytes a vertex, so that millions stay in the cache.
  boost::disjoint_sets<std::uint8_t*, Vertex*> sets() { return {ranks_.data(), parents_.data()}; }

  std::vector<Vertex> parents_;
  std::vector<std::uint8_t> ranks_;
};

}  // namespace cledit::detail
