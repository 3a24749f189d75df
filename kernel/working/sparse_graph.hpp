// A working graph as lists of pairs, in O(n + m) memory.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "kernel/working/working_graph.hpp"

namespace cledit::detail {

// Each change builds the lists anew, in time linear in their size, so make many at once.
class SparseGraph final : public WorkingGraph {
 public:
  // `graph` has no infinite edges, and outlives this.
  explicit SparseGraph(const Graph& graph);

  // The vertices that are gone have empty rows in it.
  const Graph& lists() const { return *lists_; }
  // What the marks keep for undo.
  std::size_t trail_bytes() const;

  const ClusterLimits& cluster_limits() const override { return lists_->cluster_limits(); }
  Vertex members(Vertex v) const override { return lists_->members(v); }
  Weight weight(Vertex u, Vertex v) const override { return lists_->weight(u, v); }
  void for_each_pair(const std::function<void(Vertex, Vertex, Weight)>& visit) const override {
    lists_->for_each_pair(visit);
  }
  std::vector<Pair> edges() const override;
  // The components of the edges. If there is only one, unlisted pairs are free and clusters have no limits,
  // the blocks of the listed pairs.
  std::vector<Piece> small_pieces() const override;
  Graph extract(std::span<const Vertex> part) const override;

  bool fix(const Fixings& fixings) override;
  void settle(std::span<const Placement> placements, Weight cost) override;

  std::size_t mark() override;
  void undo(std::size_t mark) override;

 private:
  struct Snapshot {
    std::shared_ptr<const Graph> lists;
    std::vector<Vertex> vertices;
    std::vector<Vertex> parent;
    Weight paid;
  };

  std::vector<Pair> forbidden_pairs() const override;
  bool rebuild(const Clustering& group_of, std::span<const Pair> apart);

  const Graph* whole_;  // As it began.
  std::shared_ptr<const Graph> lists_;
  std::vector<Snapshot> trail_;
};

}  // namespace cledit::detail
