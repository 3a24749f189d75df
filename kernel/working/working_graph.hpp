// The graph at a node of the search, whether it is held as a matrix or as lists.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "kernel/model/graph.hpp"

namespace cledit::detail {

// Decisions on pairs.
struct Fixings {
  std::vector<Pair> together;
  std::vector<Pair> apart;

  std::size_t size() const { return together.size() + apart.size(); }
};

// Vertices that can be solved apart from the others. They ascend. If there is an anchor, it is one of them,
// it is the only one with pairs that matter to the others, and it stays in the graph.
struct Piece {
  std::vector<Vertex> vertices;
  Vertex anchor = kNoVertex;
};

// A vertex that leaves the graph, and one whose cluster it shares.
struct Placement {
  Vertex vertex;
  Vertex leader;
};

// All that has been done to a working graph, in a form that either kind of it can take on.
struct Changes {
  std::vector<Placement> settled;
  Fixings fixings;
  Weight paid = 0;
};

// A solution of the graph as it stands is one of the graph it began as, at paid() more. Vertices keep their
// numbers, and a merged group that of its least vertex.
class WorkingGraph {
 public:
  virtual ~WorkingGraph() = default;

  // The number of vertices that it began with.
  Vertex capacity() const { return static_cast<Vertex>(parent_.size()); }
  // The vertices that are neither merged into another nor settled; they ascend.
  const std::vector<Vertex>& vertices() const { return vertices_; }
  Weight paid() const { return paid_; }
  // For each vertex, the one that it has been merged into or placed with, or itself.
  Clustering representatives() const;
  // For each vertex, the one of vertices() that stands for it, or kNoVertex.
  std::vector<Vertex> images() const;

  // A clustering of all vertices from one of vertices(), whose labels are below capacity().
  Clustering lifted(const Clustering& labels) const;

  // These two are as in a Graph.
  virtual const ClusterLimits& cluster_limits() const = 0;
  virtual Vertex members(Vertex v) const = 0;
  bool fits_a_cluster(std::span<const Vertex> set) const;
  // The stored pairs that are too large for a cluster, and not yet forbidden. They ascend.
  std::vector<Pair> oversize_pairs() const;

  virtual Weight weight(Vertex u, Vertex v) const = 0;
  // Visits each pair that the graph stores, with u < v, in ascending order.
  virtual void for_each_pair(const std::function<void(Vertex, Vertex, Weight)>& visit) const = 0;
  virtual std::vector<Pair> edges() const = 0;
  // All pieces but the largest. No piece has its anchor in one that comes before it, but as an anchor.
  virtual std::vector<Piece> small_pieces() const = 0;
  // The subgraph on `part`, which ascends, numbered in that order.
  virtual Graph extract(std::span<const Vertex> part) const = 0;

  // Merges and forbids. Returns false if that leaves no solution; the graph is then fit only for undo().
  virtual bool fix(const Fixings& fixings) = 0;
  // Takes out vertices whose clusters are decided, at `cost`.
  virtual void settle(std::span<const Placement> placements, Weight cost) = 0;

  Changes changes() const;
  // On a graph that is as it began.
  void apply(const Changes& changes);

  // Changes are kept for undo only from the first mark on.
  virtual std::size_t mark() = 0;
  virtual void undo(std::size_t mark) = 0;

 protected:
  explicit WorkingGraph(Vertex capacity);
  WorkingGraph(const WorkingGraph&) = default;
  WorkingGraph(WorkingGraph&&) = default;
  WorkingGraph& operator=(const WorkingGraph&) = default;
  WorkingGraph& operator=(WorkingGraph&&) = default;

  // At least those that were not forbidden in the graph that it began as.
  virtual std::vector<Pair> forbidden_pairs() const;

  std::vector<Vertex> vertices_;
  std::vector<Vertex> parent_;
  std::vector<bool> is_settled_;  // For a vertex that is gone: whether it was settled, or else merged.
  Weight paid_ = 0;
};

}  // namespace cledit::detail
