// A sparse graph that loses vertices and gains stand-ins for them, in time linear in their rows.
#pragma once

#include <vector>

#include "kernel/model/graph.hpp"

namespace cledit::detail {

class ShrinkingGraph {
 public:
  explicit ShrinkingGraph(const Graph& base);

  // One more than the greatest vertex ever present.
  Vertex id_count() const { return static_cast<Vertex>(vertices_.size()); }
  Vertex size() const { return size_; }
  Weight missing() const { return base_.missing(); }
  bool present(Vertex v) const { return states_[v].is_present; }
  Vertex bulk(Vertex v) const { return vertices_[v].bulk; }
  // The vertex of the base graph that v is, or stands in for.
  Vertex name(Vertex v) const { return vertices_[v].name; }
  // The number of edges at v.
  Vertex degree(Vertex v) const { return vertices_[v].degree; }
  // Equal for vertices with equal closed neighbourhoods.
  std::uint64_t neighbourhood_hash(Vertex v) const { return vertices_[v].hash; }

  template <class Visit>
  void for_each_arc(Vertex v, Visit visit) const {
    const auto visit_row = [&](std::span<const Arc> row) {
      for (const Arc& arc : row) {
        if (present(arc.to)) visit(arc);
      }
    };
    if (v < base_.size()) visit_row(base_.arcs(v));
    if (states_[v].has_added) visit_row(added_[v]);
  }
  // Starts to fetch what a look at the neighbours of v will read. In a large graph the wait for memory is
  // most of the kernel's time, and this way the waits overlap.
  void prefetch_around(Vertex v) const;

  void remove(Vertex v);
  Vertex add(Vertex name, Vertex bulk, std::vector<Arc> arcs);

  // The present vertices, ordered by name; `names` receives those.
  Graph snapshot(std::vector<Vertex>& names) const;

 private:
  struct Record {
    std::uint64_t hash;
    Vertex degree;
    Vertex bulk;
    Vertex name;
  };

  struct State {
    bool is_present : 1;
    bool has_added : 1;
  };

  void count_edge(Vertex v, const Arc& arc);

  const Graph& base_;
  Vertex size_;
  std::vector<Record> vertices_;
  std::vector<State> states_;
  std::vector<std::vector<Arc>> added_;
};

}  // namespace cledit::detail
