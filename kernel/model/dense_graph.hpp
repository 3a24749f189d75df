// The working graph of the search: a weight matrix with bitset rows, and a trail that undoes changes.
#pragma once

#include <span>
#include <vector>

#include "kernel/model/graph.hpp"
#include "kernel/support/bits.hpp"

namespace cledit::detail {

// A solution of the graph as it stands is one of the graph it began as, at paid() more.
class DenseGraph {
 public:
  // `graph` has no infinite edges.
  explicit DenseGraph(const Graph& graph);

  // The number of vertices that it began with.
  Vertex capacity() const { return capacity_; }
  std::size_t words() const { return present_.size(); }
  // The vertices that are neither merged into another nor settled; they ascend.
  const std::vector<Vertex>& vertices() const { return vertices_; }
  std::span<const Word> present() const { return present_; }
  Weight paid() const { return paid_; }
  Weight weight(Vertex u, Vertex v) const { return weights_[std::size_t{u} * capacity_ + v]; }
  Vertex bulk(Vertex v) const { return bulk_[v]; }
  // Word i of the set of vertices with an edge to v.
  Word neighbours(Vertex v, std::size_t i) const { return edges_[v * words() + i] & present_[i]; }
  template <class Visit>
  void for_each_neighbour(Vertex v, Visit visit) const {
    for_each_bit(
        words(), [&](std::size_t i) { return neighbours(v, i); }, visit);
  }
  // The vertex that v has been merged into, or v.
  Vertex representative(Vertex v) const {
    while (parent_[v] != v) v = parent_[v];
    return v;
  }

  // The lesser vertex remains. The pair must not be forbidden.
  void merge(Vertex u, Vertex v);
  void forbid(Vertex u, Vertex v);
  // Takes out vertices that have no edge to the rest, with a clustering of them and its cost.
  void settle(std::span<const Vertex> part, const Clustering& clustering, Weight cost);

  // Changes are kept for undo only from the first mark on.
  std::size_t mark();
  void undo(std::size_t mark);

  // Moves the set of vertices whose rows changed since the last call into `changed`.
  void take_changed(std::vector<Word>& changed);

  // The components of the edges, each ascending, the largest last.
  std::vector<std::vector<Vertex>> components() const;
  Graph extract(std::span<const Vertex> part) const;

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
  std::vector<Weight> weights_;
  std::vector<Word> present_;
  std::vector<Word> edges_;
  std::vector<Word> changed_;
  std::vector<Vertex> vertices_;
  std::vector<Vertex> parent_;
  std::vector<Vertex> bulk_;
  Weight paid_ = 0;
  bool marked_ = false;
  std::vector<Change> trail_;
  std::vector<Weight> saved_rows_;
};

}  // namespace cledit::detail
