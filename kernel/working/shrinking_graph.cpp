#include "kernel/working/shrinking_graph.hpp"

#include <algorithm>

#include "kernel/support/random.hpp"

namespace cledit::detail {

ShrinkingGraph::ShrinkingGraph(const Graph& base)
    : base_(base), size_(base.size()), states_(size_, {true, false}), added_(size_) {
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

void ShrinkingGraph::prefetch_around(Vertex v) const {
  if (v >= base_.size()) return;
  const std::span<const Arc> row = base_.arcs(v);
  for (const Arc& arc : row.first(std::min<std::size_t>(row.size(), 32))) {
    __builtin_prefetch(&vertices_[arc.to]);
    const Arc* const other = base_.arcs(arc.to).data();
    for (const int line : {0, 1, 2}) __builtin_prefetch(reinterpret_cast<const char*>(other) + 64 * line);
  }
}

void ShrinkingGraph::remove(Vertex v) {
  states_[v].is_present = false;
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
  states_.push_back({true, true});
  ++size_;
  for (const Arc& arc : arcs) {
    added_[arc.to].push_back({v, arc.weight});
    states_[arc.to].has_added = true;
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
  std::vector<std::size_t> first{0};
  std::vector<Arc> arcs;
  std::size_t degrees = 0;
  for (const Vertex v : order) degrees += degree(v);
  arcs.reserve(degrees);
  for (const Vertex v : order) {
    for_each_arc(v, [&](const Arc& arc) {
      if (arc.weight != kForbidden || missing() != kForbidden) arcs.push_back({position[arc.to], arc.weight});
    });
    first.push_back(arcs.size());
  }
  return {std::move(first), std::move(arcs), missing(), std::move(bulks)};
}

}  // namespace cledit::detail
