// The sparse, immutable form of an instance.
#pragma once

#include <span>
#include <vector>

#include "kernel/model/cluster_limits.hpp"
#include "kernel/model/weight.hpp"

namespace cledit::detail {

struct Arc {
  Vertex to;
  Weight weight;
  bool operator==(const Arc&) const = default;
};

// The weight of `count` pairs of weight `each`.
constexpr Weight repeated(Weight each, Weight count) {
  return each == kForbidden && count > 0 ? kForbidden : each * count;
}

// Lists some pairs with their weights. A vertex stands for bulk(v) input vertices, and a pair that is
// not listed weighs missing() for each input pair that it stands for. missing() is never positive. Under
// modularity the bulk is the degree, so it is 0 for a vertex without edges.
class Graph {
 public:
  Graph() = default;
  // Each pair is given at most once. An empty `bulk` means 1 for every vertex.
  Graph(Vertex size, std::span<const WeightedPair> pairs, Weight missing, std::vector<Vertex> bulk = {});
  // From whole rows in any order: that of v runs from first[v] to first[v + 1].
  Graph(std::vector<std::size_t> first, std::vector<Arc> arcs, Weight missing, std::vector<Vertex> bulk);

  Vertex size() const { return static_cast<Vertex>(bulk_.size()); }
  std::size_t arc_count() const { return arcs_.size(); }
  // The listed pairs of v, by ascending other end.
  std::span<const Arc> arcs(Vertex v) const { return {arcs_.data() + first_[v], first_[v + 1] - first_[v]}; }
  Vertex bulk(Vertex v) const { return bulk_[v]; }
  const std::vector<Vertex>& bulks() const { return bulk_; }
  Weight missing() const { return missing_; }
  Weight unlisted_weight(Vertex u, Vertex v) const { return repeated(missing_, Weight{bulk_[u]} * bulk_[v]); }
  Weight weight(Vertex u, Vertex v) const;

  // What its solutions have to keep. Subgraphs and contractions inherit that.
  const ClusterLimits& cluster_limits() const { return cluster_limits_; }
  // What v adds to the size of a cluster, where that has a limit.
  Vertex members(Vertex v) const { return members_.empty() ? 1 : members_[v]; }
  // An empty `members` means 1 for every vertex. A limit on size that all vertices together keep is dropped.
  void limit_clusters(ClusterLimits limits, std::vector<Vertex> members = {});
  // Its vertices are these of `whole`, in this order.
  void limit_clusters_as(const Graph& whole, std::span<const Vertex> vertices);

  // Visits each listed pair once, as (u, v, weight) with u < v, in ascending order.
  template <class Visit>
  void for_each_pair(Visit visit) const {
    for (Vertex u = 0; u < size(); ++u) {
      for (const Arc& arc : arcs(u)) {
        if (u < arc.to) visit(u, arc.to, arc.weight);
      }
    }
  }

  std::size_t edge_count() const;
  // Whether every pair is listed.
  bool is_complete() const { return arcs_.size() + size() == std::size_t{size()} * size(); }
  bool has_zero_weight() const;
  // Whether every pair weighs `unit` or -`unit`.
  bool is_uniform(Weight unit) const;
  // The greatest common divisor of missing() and the listed weights, infinite ones aside; at least 1.
  Weight common_divisor() const;
  Graph divided_by(Weight divisor) const;
  // With other weights for some pairs, which ascend and have u < v.
  Graph with_weights(std::span<const WeightedPair> changed) const;
  // The subgraph on `vertices`, which ascend. `position` holds the index of each of them in that list,
  // and anything for the others.
  Graph induced(std::span<const Vertex> vertices, std::span<const Vertex> position) const;

 private:
  void sort_rows();

  std::vector<std::size_t> first_{0};
  std::vector<Arc> arcs_;
  std::vector<Vertex> bulk_;
  Weight missing_ = -1;
  ClusterLimits cluster_limits_;
  std::vector<Vertex> members_;
};

// The median weight of an edge, which sets the scale of temperatures and step sizes. 1 without edges.
double typical_weight(std::vector<Weight> edge_weights);
double typical_weight(const Graph& graph);

}  // namespace cledit::detail
