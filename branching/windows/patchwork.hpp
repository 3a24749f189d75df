// A clustering from which windows are cut, and into which their solutions are put back.
//
// A window is a small instance. Some vertices are free in it, and the rest of each cluster that they touch is
// one vertex, an anchor. Cutting and pasting take time for the window alone.
#pragma once

#include <optional>
#include "kernel/model/clustering.hpp"
#include "kernel/support/work.hpp"
#include "kernel/working/row_sum.hpp"

namespace cledit::detail {

class Patchwork {
 public:
  struct Window {
    Graph graph;       // The free vertices come first.
    Clustering start;  // A change of its cost there is the change in the whole.
  };

  // `graph` has no infinite edges.
  explicit Patchwork(const Graph& graph);

  void assign(const Clustering& clustering);
  const Clustering& clustering() const { return labels_; }

  // Nothing if the vertices touch too many large clusters.
  std::optional<Window> cut(std::span<const Vertex> free, Meter& meter);
  // Of the last window.
  void paste(const Clustering& solution);

 private:
  // Its members are a doubly linked list.
  struct Cluster {
    Vertex first = kNoVertex;
    Vertex bulk = 0;
    Vertex members = 0;
    std::size_t arcs = 0;
    Vertex anchor = kNoVertex;  // Its vertex in the window.
  };

  void insert(Vertex v, Vertex label);
  void remove(Vertex v);
  void choose_anchors();
  std::optional<Graph> window_graph(Meter& meter);
  Clustering window_start() const;
  void add_row(Vertex v, Vertex own, Meter& meter);

  const Graph& graph_;
  Clustering labels_;
  std::vector<Cluster> clusters_;
  std::vector<Vertex> next_;
  std::vector<Vertex> previous_;
  std::vector<Vertex> unused_labels_;

  // The last window.
  std::vector<Vertex> free_;
  std::vector<Vertex> place_;    // Of each free vertex.
  std::vector<Vertex> anchors_;  // Labels, by ascending size.
  RowSum row_;
};

}  // namespace cledit::detail
