#include "kernel/working/dense_graph.hpp"

#include <algorithm>
#include <utility>

namespace cledit::detail {

DenseGraph::DenseGraph(const Graph& graph)
    : WorkingGraph(graph.size()),
      capacity_(graph.size()),
      missing_(graph.missing()),
      cluster_limits_(graph.cluster_limits()),
      weights_(std::size_t{capacity_} * capacity_),
      present_(words_for(capacity_)),
      edges_(capacity_ * words()) {
  for (const Vertex u : vertices_) {
    Weight* const row = &weights_[std::size_t{u} * capacity_];
    for (const Vertex v : vertices_) row[v] = u == v ? 0 : graph.unlisted_weight(u, v);
    for (const Arc& arc : graph.arcs(u)) {
      row[arc.to] = arc.weight;
      set_bit({&edges_[u * words()], words()}, arc.to, arc.weight > 0);
    }
    set_bit(present_, u, true);
    bulk_.push_back(graph.bulk(u));
    members_.push_back(graph.members(u));
  }
  changed_ = present_;
}

void DenseGraph::set(Vertex u, Vertex v, Weight weight) {
  weights_[std::size_t{u} * capacity_ + v] = weight;
  weights_[std::size_t{v} * capacity_ + u] = weight;
  set_bit({&edges_[u * words()], words()}, v, weight > 0);
  set_bit({&edges_[v * words()], words()}, u, weight > 0);
}

void DenseGraph::set_present(Vertex v, bool present) {
  set_bit(present_, v, present);
  const auto place = std::lower_bound(vertices_.begin(), vertices_.end(), v);
  if (present) {
    vertices_.insert(place, v);
  } else {
    vertices_.erase(place);
  }
}

void DenseGraph::remember(Change::Kind kind, Vertex u, Vertex v) {
  if (marked_) trail_.push_back({kind, u, v, weight(u, v), paid_});
}

// Where one of the two has an edge to t and the other a non-edge, the lighter is edited either way.
void DenseGraph::merge(Vertex u, Vertex v) {
  if (u > v) std::swap(u, v);
  remember(Change::Kind::kMerge, u, v);
  paid_ += cost_together(weight(u, v));
  set_present(v, false);
  for (const Vertex t : vertices_) {
    if (t == u) continue;
    const Weight to_u = weight(u, t);
    const Weight to_v = weight(v, t);
    const Weight sum = add_weights(to_u, to_v);
    if (marked_) saved_rows_.push_back(to_u);
    paid_ += cost_apart(to_u) + cost_apart(to_v) - cost_apart(sum);
    if (to_u > 0 || to_v > 0) set_bit(changed_, t, true);
    set(u, t, sum);
  }
  set_bit(changed_, u, true);
  parent_[v] = u;
  is_settled_[v] = false;
  bulk_[u] += bulk_[v];
  members_[u] += members_[v];
}

void DenseGraph::forbid(Vertex u, Vertex v) {
  remember(Change::Kind::kForbid, u, v);
  // A non-edge that gets heavier makes no vertex reducible.
  if (weight(u, v) > 0) {
    paid_ += weight(u, v);
    set_bit(changed_, u, true);
    set_bit(changed_, v, true);
  }
  set(u, v, kForbidden);
}

bool DenseGraph::fix(const Fixings& fixings) {
  for (const Pair& pair : fixings.apart) forbid(pair.u, pair.v);
  for (auto [u, v] : fixings.together) {
    while (parent_[u] != u) u = parent_[u];
    while (parent_[v] != v) v = parent_[v];
    if (u == v) continue;
    if (weight(u, v) == kForbidden || members_[u] + members_[v] > cluster_limits_.largest) return false;
    merge(u, v);
  }
  return true;
}

void DenseGraph::settle(std::span<const Placement> placements, Weight cost) {
  for (const auto [v, leader] : placements) {
    remember(Change::Kind::kSettle, v, v);
    parent_[v] = leader;
    is_settled_[v] = true;
    set_present(v, false);
  }
  paid_ += cost;
}

std::size_t DenseGraph::mark() {
  marked_ = true;
  return trail_.size();
}

void DenseGraph::undo(std::size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back()) {
    const Change& change = trail_.back();
    paid_ = change.paid;
    if (change.kind == Change::Kind::kForbid) {
      set(change.u, change.v, change.weight);
      continue;
    }
    if (change.kind == Change::Kind::kMerge) {
      for (auto t = vertices_.rbegin(); t != vertices_.rend(); ++t) {
        if (*t == change.u) continue;
        set(change.u, *t, saved_rows_.back());
        saved_rows_.pop_back();
      }
      bulk_[change.u] -= bulk_[change.v];
      members_[change.u] -= members_[change.v];
    }
    parent_[change.v] = change.v;
    set_present(change.v, true);
  }
}

void DenseGraph::take_changed(std::vector<Word>& changed) {
  changed.resize(words());
  for (std::size_t i = 0; i < words(); ++i) changed[i] = std::exchange(changed_[i], 0) & present_[i];
}

void DenseGraph::for_each_pair(const std::function<void(Vertex, Vertex, Weight)>& visit) const {
  for (auto u = vertices_.begin(); u != vertices_.end(); ++u) {
    for (auto v = u + 1; v != vertices_.end(); ++v) visit(*u, *v, weight(*u, *v));
  }
}

std::vector<Pair> DenseGraph::edges() const {
  std::vector<Pair> edges;
  for (const Vertex u : vertices_) {
    for_each_neighbour(u, [&](Vertex v) {
      if (u < v) edges.push_back({u, v});
    });
  }
  return edges;
}

std::vector<Piece> DenseGraph::small_pieces() const {
  std::vector<Piece> result;
  std::vector<Word> unseen = present_;
  for (const Vertex start : vertices_) {
    if (!test_bit(unseen, start)) continue;
    set_bit(unseen, start, false);
    std::vector<Vertex>& found = result.emplace_back(Piece{{start}}).vertices;
    for (std::size_t next = 0; next < found.size(); ++next) {
      const Vertex v = found[next];
      const auto take_unseen = [&](std::size_t i) {
        const Word fresh = neighbours(v, i) & unseen[i];
        unseen[i] &= ~fresh;
        return fresh;
      };
      for_each_bit(words(), take_unseen, [&](Vertex u) { found.push_back(u); });
    }
    std::sort(found.begin(), found.end());
  }
  std::stable_sort(result.begin(), result.end(),
                   [](const auto& a, const auto& b) { return a.vertices.size() < b.vertices.size(); });
  if (!result.empty()) result.pop_back();
  return result;
}

Graph DenseGraph::extract(std::span<const Vertex> part) const {
  std::vector<WeightedPair> pairs;
  std::vector<Vertex> bulk;
  std::vector<Vertex> members;
  for (Vertex i = 0; i < part.size(); ++i) {
    bulk.push_back(bulk_[part[i]]);
    members.push_back(members_[part[i]]);
    for (Vertex j = i + 1; j < part.size(); ++j) pairs.push_back({i, j, weight(part[i], part[j])});
  }
  Graph graph(static_cast<Vertex>(part.size()), pairs, missing_, std::move(bulk));
  graph.limit_clusters(cluster_limits_, std::move(members));
  return graph;
}

}  // namespace cledit::detail
