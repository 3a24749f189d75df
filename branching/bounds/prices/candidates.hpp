// Finds the vertices that can be in a smallest underpriced set (set_search.hpp) with a given first vertex. It
// reads only the lists around that vertex.
#pragma once

#include <span>
#include <vector>

#include "branching/bounds/prices/ordered_graph.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

// The checker searches among no more.
inline constexpr std::size_t kMostCandidates = 1000;
// Below any sum of scaled weights, and yet safe to add up.
inline constexpr Weight kBarredWeight = -(Weight{1} << 52);

// Leaves the greatest `count` of the positive scores, and returns their sum.
Weight keep_best(std::vector<Weight>& scores, std::size_t count);

class CandidateFinder {
 public:
  // The prices count in units of 2^-shift, and may rise between two calls of find().
  void start(const OrderedGraph& graph, std::span<const Weight> prices, int shift);
  // v comes first. If `is_heuristic`, the others are only its neighbours.
  std::span<const Vertex> find(Vertex v, bool is_heuristic, Meter& meter);

 private:
  bool is_limited() const { return graph_->graph.cluster_limits().has_size(); }
  bool can_be_underpriced(Vertex v, Meter& meter) const;
  bool has_room_to_gain(Vertex v, Vertex members, Weight weight) const;
  Weight shared(Vertex v, Vertex u, Weight u_to_t, Weight v_to_t) const;
  Weight needed(Vertex v, Vertex u) const;
  void keep_supported_neighbours(Vertex v, Meter& meter);
  void gather_near(Vertex v, Meter& meter);
  void gather_connected(Vertex v, Meter& meter);
  void drop_lone_strangers(Vertex v, Meter& meter);
  void keep_fitting(Vertex v, Meter& meter);

  const OrderedGraph* graph_ = nullptr;
  std::span<const Weight> prices_;
  int shift_ = 0;
  std::vector<Vertex> candidates_;
  std::vector<Vertex> index_;  // By vertex: its index in a list at hand, if it is in that.
  std::vector<Arc> near_;      // The listed pairs of the first vertex whose other ends are candidates.
  std::vector<Weight> support_;
  std::vector<Weight> scores_;
};

}  // namespace cledit::detail
