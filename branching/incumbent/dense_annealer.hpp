// Moves single vertices between the clusters of a dense graph. A table holds the weight of each vertex to
// each cluster, so judging a move reads no row, and only a move that is taken does.
#pragma once

#include <utility>
#include <vector>

#include "kernel/model/graph.hpp"
#include "kernel/support/random.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

// Works in floating point, so its results are only candidates, to be costed exactly.
class DenseAnnealer {
 public:
  // Starts from one cluster. `graph` has no infinite edges.
  DenseAnnealer(const Graph& graph, std::uint64_t seed);

  void assign(const Clustering& clustering);
  Clustering clustering() const { return {label_.begin(), label_.begin() + size_}; }
  Vertex size() const { return size_; }

  // Offers each vertex its best move. One that loses is taken with probability exp(-loss / temperature).
  // Returns how many moves changed the cost.
  std::size_t epoch(double temperature);
  // Makes improving moves until there are none.
  void descend();
  Work take_work() { return std::exchange(work_, 0); }

 private:
  float* pulls(Vertex cluster) { return &pulls_[cluster * stride_]; }
  bool try_move(Vertex v, float most_loss);
  void move(Vertex v, Vertex cluster);
  Vertex open_cluster();
  void close_cluster(Vertex cluster);

  Vertex size_;
  std::size_t stride_;
  std::vector<float> weights_;
  std::vector<Vertex> label_;
  std::vector<Vertex> members_;  // By cluster: how many. None is empty.
  std::vector<float> pulls_;     // By cluster: the weight of each vertex to it.
  Random random_;
  Work work_ = 0;
};

}  // namespace cledit::detail
