// Local search among the clusterings with an allowed number of clusters.
#pragma once

#include <vector>

#include "kernel/instance/instance.hpp"
#include "kernel/model/clustering.hpp"
#include "kernel/support/random.hpp"
#include "kernel/support/stop.hpp"

namespace cledit::detail {

class CountedAnnealer {
 public:
  // `graph` has no infinite edges, and can be parted into an allowed number of clusters.
  CountedAnnealer(const Graph& graph, ClusterLimits count, std::uint64_t seed);

  // Dissolves or splits clusters of `start` until their number is allowed, anneals for so many epochs, and
  // descends. It offers the result.
  void improve(const Clustering& start, int epochs, const Stop& stop);

  // Becomes best() if it is a solution with an allowed number of clusters, and no dearer.
  void offer(Clustering clustering);

  // kInfinite until there is a solution.
  Weight cost() const { return cost_; }
  const Clustering& best() const { return best_; }

 private:
  struct Cluster {
    double pull = 0;  // Of the listed pairs, on the vertex at hand.
    Weight bulk = 0;
    Vertex size = 0;
  };

  void keep_large_clusters(const Clusters& start, double noise);
  void split_off_loose_vertices(double noise);
  bool epoch(double temperature);
  Vertex choose(Vertex v, double temperature);
  void move(Vertex v, Vertex cluster);
  // So that forbidden pairs can be traded against each other.
  double bounded(Weight weight) const {
    return weight == kForbidden ? -penalty_ : static_cast<double>(weight);
  }

  const Graph& graph_;
  ClusterLimits count_;
  Random random_;
  double typical_;
  double penalty_;
  Clustering labels_;
  std::vector<Cluster> clusters_;
  std::size_t used_ = 0;
  Clustering best_;
  Weight cost_ = kInfinite;
};

}  // namespace cledit::detail
