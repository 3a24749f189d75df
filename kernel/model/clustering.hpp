// Partitions of the vertices, and what they cost.
#pragma once

#include <span>
#include <vector>

#include "kernel/model/graph.hpp"

namespace cledit::detail {

Clustering singletons(Vertex size);

// Relabels the clusters 0, 1, ... in the order of their least vertices, and returns their number.
Vertex normalize(Clustering& clustering);

// The clustering of `vertices` alone, each taken as its index in that list.
Clustering restricted(const Clustering& clustering, std::span<const Vertex> vertices);

// The members of each cluster. Clusters are numbered as by normalize(), and members ascend.
class Clusters {
 public:
  explicit Clusters(Clustering clustering);

  Vertex count() const { return static_cast<Vertex>(first_.size() - 1); }
  std::span<const Vertex> operator[](Vertex cluster) const {
    return {members_.data() + first_[cluster], first_[cluster + 1] - first_[cluster]};
  }
  // The least member of each cluster.
  std::vector<Vertex> leaders() const;
  const Clustering& labels() const { return labels_; }
  // The index of each vertex among the members of its cluster.
  std::span<const Vertex> positions() const { return positions_; }

 private:
  Clustering labels_;
  std::vector<Vertex> first_;
  std::vector<Vertex> members_;
  std::vector<Vertex> positions_;
};

// The components of the pairs that weigh at least `least`.
Clustering components(const Graph& graph, Weight least = 1);

// Splits each cluster into its components of edges, which never raises the cost.
Clustering connected_clusters(const Graph& graph, const Clustering& clustering);

// kInfinite if the clustering breaks an infinite weight, or the graph's limit on the size of clusters.
Weight cost_of(const Graph& graph, const Clustering& clustering);
// Also kInfinite if the graph does not allow its number of clusters.
Weight cost_of_solution(const Graph& graph, const Clustering& clustering);

// The members of each cluster, by label, or nothing if the graph has no limit on their size.
std::vector<Vertex> cluster_sizes(const Graph& graph, const Clustering& clustering);

// For each vertex, the weight of its pairs to the rest of its cluster, in a solution. One infinite edge
// outweighs all finite ones.
std::vector<Wide> attachments(const Graph& graph, const Clusters& clusters);

// For each cluster, the first of its members of greatest attachment.
std::vector<Vertex> representatives(const Graph& graph, const Clusters& clusters);

// The weight of the pairs inside each cluster, by label; kForbidden where one is forbidden, or where the
// cluster is too large.
std::vector<Weight> inner_weights(const Graph& graph, const Clustering& clustering);

}  // namespace cledit::detail
