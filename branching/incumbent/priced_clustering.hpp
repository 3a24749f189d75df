// A clustering that knows the slack of each cluster, and can take moves back. The slack is by how much a
// cluster is worth less than the prices of its members.
#pragma once

#include <span>
#include <vector>

#include "kernel/model/clustering.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

class PricedClustering {
 public:
  struct Move {
    Vertex vertex;
    Vertex from;
    Weight leaving;  // The pull of each of the two clusters.
    Weight joining;
  };

  // `graph` and `prices` outlive it. `clustering` joins no forbidden pair.
  PricedClustering(const Graph& graph, const Clustering& clustering, std::span<const double> prices,
                   Meter& meter);

  const Clustering& labels() const { return labels_; }
  std::span<const Vertex> members(Vertex label) const { return members_[label]; }
  double slack_at(Vertex v) const { return slacks_[labels_[v]]; }
  // The weight between v and the other members of a cluster.
  Weight pull(Vertex v, Vertex label, Meter& meter) const;

  // Moves v to the cluster of `other`, unless that would join a forbidden pair, or make it too large.
  void join(Vertex v, Vertex other, Meter& meter) { move(v, labels_[other], meter); }
  void isolate(Vertex v, Meter& meter);

  // The moves since the last commit(), and by how much they have lowered the cost.
  std::span<const Move> moves() const { return moves_; }
  Weight gain() const { return gain_; }
  void commit();
  // Leaves the first `count` of those moves.
  void take_back_to(std::size_t count);

 private:
  void move(Vertex v, Vertex label, Meter& meter);
  void shift(Vertex v, Vertex label, Weight leaving, Weight joining);

  const Graph& graph_;
  std::span<const double> prices_;
  Clustering labels_;
  std::vector<std::vector<Vertex>> members_;  // By label, as are the slacks.
  std::vector<double> slacks_;
  std::vector<Vertex> unused_;  // The labels without members.
  std::vector<Move> moves_;
  Weight gain_ = 0;
};

}  // namespace cledit::detail
