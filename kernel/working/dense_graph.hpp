// A working graph as a weight matrix with bitset rows, and a trail that undoes changes.
#pragma once

#include <span>
#include <vector>

#include "kernel/support/bits.hpp"
#include "kernel/working/working_graph.hpp"

namespace cledit::detail {

class DenseGraph final : public WorkingGraph {
 public:
  // `graph` has no infinite edges.
  explicit DenseGraph(const Graph& graph);

  std::size_t words() const { return present_.size(); }
  std::span<const Word> present() const { return present_; }
  const ClusterLimits& cluster_limits() const override { return cluster_limits_; }
  Vertex members(Vertex v) const override { return members_[v]; }
  Weight weight(Vertex u, Vertex v) const override { return weights_[std::size_t{u} * capacity_ + v]; }
  // Word i of the set of vertices with an edge to v.
  Word neighbours(Vertex v, std::size_t i) const { return edges_[v * words() + i] & present_[i]; }
  template <class Visit>
  void for_each_neighbour(Vertex v, Visit visit) const {
    for_each_bit(
        words(), [&](std::size_t i) { return neighbours(v, i); }, visit);
  }
  void for_each_pair(const std::function<void(Vertex, Vertex, Weight)>& visit) const override;
  std::vector<Pair> edges() const override;
  // The components of the edges.
  std::vector<Piece> small_pieces() const override;
  Graph extract(std::span<const Vertex> part) const override;

  // The lesser vertex remains. The pair must not be forbidden, or too large for a cluster.
  void merge(Vertex u, Vertex v);
  void forbid(Vertex u, Vertex v);
  bool fix(const Fixings& fixings) override;
  void settle(std::span<const Placement> placements, Weight cost) override;

  std::size_t mark() override;
  void undo(std::size_t mark) override;

  // Moves the set of vertices whose rows changed since the last call into `changed`.
  void take_changed(std::vector<Word>& changed);

 private:
  struct Change {
    enum class Kind { kMerge, kForbid, kSettle } kind;
    Vertex u;
    Vertex v;
    Weight weight;
    Weight paid;
  };

  void set(Vertex u, Vertex v, Weight weight);
  void set_present(Vertex v, bool present);
  void remember(Change::Kind kind, Vertex u, Vertex v);

  Vertex capacity_;
  Weight missing_;
  ClusterLimits cluster_limits_;
  std::vector<Weight> weights_;
  std::vector<Word> present_;
  std::vector<Word> edges_;
  std::vector<Word> changed_;
  std::vector<Vertex> bulk_;
  std::vector<Vertex> members_;
  bool marked_ = false;
  std::vector<Change> trail_;
  std::vector<Weight> saved_rows_;
};

}  // namespace cledit::detail
