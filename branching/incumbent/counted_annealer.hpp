// Moves single vertices between clusters, and keeps the graph's limits on their number.
#pragma once

#include <span>
#include <vector>

#include "kernel/model/clustering.hpp"
#include "kernel/support/random.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

// Its clusterings may join forbidden pairs, where it has found no way to part them.
class CountedAnnealer {
 public:
  // `graph` has no infinite edges, and outlives this.
  CountedAnnealer(const Graph& graph, std::uint64_t seed);

  // Joins small clusters of `start` to large ones, or splits loose vertices off, until their number is
  // allowed. `noise`, from 0 to 1, blurs which those are.
  Work assign(const Clustering& start, double noise = 0);
  const Clustering& clustering() const { return labels_; }

  // As in Annealer.
  Work epoch(double temperature);
  Work descend(const Stop& stop);
  // By how much a vertex of median firmness is better off than in its next best cluster.
  double median_margin();

 private:
  struct Cluster {
    double pull = 0;  // Of the listed pairs, on the vertex at hand.
    Weight bulk = 0;
    Vertex size = 0;
    bool is_candidate = false;
  };
  struct Choice {
    Vertex cluster;
    double margin;  // By how much it beats the next.
  };

  void keep_large_clusters(const Clusters& start, double noise);
  void split_off_loose_vertices(double noise);
  Choice choose(std::span<const Vertex> group, double temperature);
  void move(Vertex v, Vertex cluster);
  Work work_of_epoch() const;
  // So that forbidden pairs can be traded against each other.
  double bounded(Weight weight) const {
    return weight == kForbidden ? -penalty_ : static_cast<double>(weight);
  }

  const Graph& graph_;
  std::size_t least_;  // No more than there are vertices.
  Random random_;
  double penalty_;
  Clustering labels_;
  std::vector<Cluster> clusters_;
  std::vector<Vertex> candidates_;
  std::size_t used_ = 0;
  std::size_t moves_ = 0;
};

}  // namespace cledit::detail
