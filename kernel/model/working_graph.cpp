#include "kernel/model/working_graph.hpp"

#include <algorithm>
#include <utility>

#include "kernel/model/clustering.hpp"

namespace cledit::detail {

WorkingGraph::WorkingGraph(Vertex capacity) : vertices_(singletons(capacity)), parent_(vertices_) {}

Clustering WorkingGraph::representatives() const {
  Clustering root = parent_;
  for (Vertex v = 0; v < capacity(); ++v) {
    Vertex top = v;
    while (root[top] != top) top = root[top];
    for (Vertex u = v; u != top;) u = std::exchange(root[u], top);
  }
  return root;
}

Clustering WorkingGraph::lifted(const Clustering& labels) const {
  std::vector<Vertex> first_with(capacity(), kNoVertex);
  Clustering leader = singletons(capacity());
  for (const Vertex v : vertices_) leader[v] = first_with[labels[v]] = std::min(first_with[labels[v]], v);
  Clustering result = representatives();
  for (Vertex& label : result) label = leader[label];
  return result;
}

std::vector<Vertex> WorkingGraph::images() const {
  std::vector<Vertex> present(capacity(), kNoVertex);
  for (const Vertex v : vertices_) present[v] = v;
  std::vector<Vertex> image = representatives();
  for (Vertex& v : image) v = present[v];
  return image;
}

}  // namespace cledit::detail
