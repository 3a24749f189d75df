#include "kernel/shrinking_graph.hpp"

#include <algorithm>

#include "kernel/random.hpp"

namespace cledit::detail {

ShrinkingGraph::ShrinkingGraph(const Graph& base)
    : base_(base), size_(base.size()), present_(size_, 1), added_(size_) {
  vertices_.reserve(size_);
  for (Vertex v = 0; v < size_; ++v) {
    vertices_.push_back({mix(v), 0, base.bulk(v), v});
    for (const Arc& arc : base.arcs(v)) count_edge(v, arc);
  }
}

void ShrinkingGraph::count_edge(Vertex v, const Arc& arc) {
  if (arc.weight <= 0) return;
  ++vertices_[v].degree;
  vertices_[v].hash += mix(arc.to);
}

void ShrinkingGraph::remove(Vertex v) {
  present_[v] = 0;
  --size_;
  for_each_arc(v, [&](const Arc& arc) {
    if (arc.weight <= 0) return;
    --vertices_[arc.to].degree;
    vertices_[arc.to].hash -= mix(v);
  });
}

Vertex ShrinkingGraph::add(Vertex name, Vertex bulk, std::vector<Arc> arcs) {
  const Vertex v = id_count();
  vertices_.push_back({mix(v), 0, bulk, name});
  present_.push_back(1);
  ++size_;
  for (const Arc& arc : arcs) {
    added_[arc.to].push_back({v, arc.weight});
    count_edge(v, arc);
    count_edge(arc.to, {v, arc.weight});
  }
  added_.push_back(std::move(arcs));
  return v;
}

Graph ShrinkingGraph::snapshot(std::vector<Vertex>& names) const {
  std::vector<Vertex> order;
  for (Vertex v = 0; v < id_count(); ++v) {
    if (present(v)) order.push_back(v);
  }
  std::stable_sort(order.begin(), order.end(), [&](Vertex u, Vertex v) { return name(u) < name(v); });
  std::vector<Vertex> position(id_count());
  std::vector<Vertex> bulks;
  for (const Vertex v : order) {
    position[v] = static_cast<Vertex>(bulks.size());
    names.push_back(name(v));
    bulks.push_back(bulk(v));
  }
  std::vector<WeightedPair> pairs;
  for (const Vertex v : order) {
    for_each_arc(v, [&](const Arc& arc) {
      if (position[v] < position[arc.to]) pairs.push_back({position[v], position[arc.to], arc.weight});
    });
  }
  return {size_, pairs, missing(), std::move(bulks)};
}

}  // namespace cledit::detail
