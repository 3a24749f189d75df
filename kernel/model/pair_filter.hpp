// A Bloom filter of the listed pairs of a graph. It tells that a pair is unlisted without a search in a row,
// which takes several waits for memory at a hub.
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "kernel/model/graph.hpp"
#include "kernel/support/random.hpp"

namespace cledit::detail {

class PairFilter {
 public:
  explicit PairFilter(const Graph& graph) : bits_(std::bit_ceil(kBitsPerArc * graph.arc_count() + 1)) {
    graph.for_each_pair([this](Vertex u, Vertex v, Weight) { bits_[place(u, v)] = true; });
  }

  // True for each listed pair, and for a few in a hundred of the others.
  bool may_hold(Vertex u, Vertex v) const { return bits_[place(u, v)]; }

 private:
  static constexpr std::size_t kBitsPerArc = 8;

  std::size_t place(Vertex u, Vertex v) const {
    return mix(std::uint64_t{std::min(u, v)} << 32 | std::max(u, v)) & (bits_.size() - 1);
  }

  std::vector<bool> bits_;
};

}  // namespace cledit::detail
