#include "branching/windows/patchwork.hpp"

#include <algorithm>

namespace cledit::detail {
namespace {

// The rows of the anchors are read up to this multiple of those of the free vertices. Two anchors that stay
// unread have to stay apart.
constexpr std::size_t kAnchorArcsPerFreeArc = 3;
// A hub would otherwise bring in most clusters.
constexpr std::size_t kMostAnchorsPerVertex = 8;

}  // namespace

Patchwork::Patchwork(const Graph& graph)
    : graph_(graph),
      labels_(graph.size()),
      next_(graph.size()),
      previous_(graph.size()),
      place_(graph.size(), kNoVertex) {}

void Patchwork::assign(const Clustering& clustering) {
  clusters_.assign(graph_.size(), {});
  for (Vertex v = 0; v < graph_.size(); ++v) insert(v, clustering[v]);
  unused_labels_.clear();
  for (Vertex label = 0; label < graph_.size(); ++label) {
    if (clusters_[label].first == kNoVertex) unused_labels_.push_back(label);
  }
}

void Patchwork::insert(Vertex v, Vertex label) {
  Cluster& cluster = clusters_[labels_[v] = label];
  previous_[v] = kNoVertex;
  next_[v] = std::exchange(cluster.first, v);
  if (next_[v] != kNoVertex) previous_[next_[v]] = v;
  cluster.bulk += graph_.bulk(v);
  cluster.members += graph_.members(v);
  cluster.arcs += graph_.arcs(v).size();
}

void Patchwork::remove(Vertex v) {
  Cluster& cluster = clusters_[labels_[v]];
  (previous_[v] == kNoVertex ? cluster.first : next_[previous_[v]]) = next_[v];
  if (next_[v] != kNoVertex) previous_[next_[v]] = previous_[v];
  cluster.bulk -= graph_.bulk(v);
  cluster.members -= graph_.members(v);
  cluster.arcs -= graph_.arcs(v).size();
}

// No free vertex gains from a cluster to which it has no edge.
void Patchwork::choose_anchors() {
  anchors_.clear();
  const auto take = [&](Vertex label) {
    if (clusters_[label].first != kNoVertex && std::exchange(clusters_[label].anchor, 0) == kNoVertex)
      anchors_.push_back(label);
  };
  for (const Vertex v : free_) {
    take(labels_[v]);
    const std::size_t most = anchors_.size() + kMostAnchorsPerVertex;
    for (const Arc& arc : graph_.arcs(v)) {
      if (arc.weight > 0 && anchors_.size() < most) take(labels_[arc.to]);
    }
  }
  std::stable_sort(anchors_.begin(), anchors_.end(),
                   [&](Vertex a, Vertex b) { return clusters_[a].arcs < clusters_[b].arcs; });
  for (std::size_t i = 0; i < anchors_.size(); ++i)
    clusters_[anchors_[i]].anchor = static_cast<Vertex>(free_.size() + i);
}

// Adds the pairs from v to the vertices of the window after `own`.
void Patchwork::add_row(Vertex v, Vertex own, Meter& meter) {
  for (const auto [to, weight] : graph_.arcs(v)) {
    const Vertex target = place_[to] != kNoVertex ? place_[to] : clusters_[labels_[to]].anchor;
    if (target != kNoVertex && target > own)
      row_.add(target, weight, Weight{graph_.bulk(v)} * graph_.bulk(to));
  }
  meter.count(10 + 5 * graph_.arcs(v).size());
}

std::optional<Graph> Patchwork::window_graph(Meter& meter) {
  std::vector<Vertex> bulk;
  std::size_t readable = 0;
  for (const Vertex v : free_) {
    bulk.push_back(graph_.bulk(v));
    readable += kAnchorArcsPerFreeArc * graph_.arcs(v).size();
  }
  for (const Vertex label : anchors_) bulk.push_back(clusters_[label].bulk);
  const auto size = static_cast<Vertex>(bulk.size());
  std::vector<WeightedPair> pairs;
  Vertex own = 0;
  for (; own < size; ++own) {
    if (own < free_.size()) {
      add_row(free_[own], own, meter);
    } else {
      const Cluster& cluster = clusters_[anchors_[own - free_.size()]];
      if (cluster.arcs > readable) break;
      readable -= cluster.arcs;
      for (Vertex v = cluster.first; v != kNoVertex; v = next_[v]) add_row(v, own, meter);
    }
    for (const RowSum::Entry& entry : row_.entries())
      pairs.push_back(
          {own, entry.target, entry.total(graph_.missing(), Weight{bulk[own]} * bulk[entry.target])});
    row_.clear();
  }
  if (const std::size_t unread = size - own; unread * (unread - 1) / 2 > pairs.size()) return std::nullopt;
  for (; own < size; ++own) {
    for (Vertex later = own + 1; later < size; ++later) pairs.push_back({own, later, kForbidden});
  }
  meter.count(20 * pairs.size());
  std::vector<Vertex> members;
  for (const Vertex v : free_) members.push_back(graph_.members(v));
  for (const Vertex label : anchors_) members.push_back(clusters_[label].members);
  Graph window(size, pairs, graph_.missing(), std::move(bulk));
  window.limit_clusters(graph_.cluster_limits(), std::move(members));
  return window;
}

Clustering Patchwork::window_start() const {
  Clustering start;
  for (const Vertex v : free_) start.push_back(labels_[v]);
  start.insert(start.end(), anchors_.begin(), anchors_.end());
  std::vector<Vertex> sorted = start;
  std::sort(sorted.begin(), sorted.end());
  for (Vertex& label : start)
    label = static_cast<Vertex>(std::lower_bound(sorted.begin(), sorted.end(), label) - sorted.begin());
  return start;
}

// Meanwhile the free vertices are out of their clusters.
std::optional<Patchwork::Window> Patchwork::cut(std::span<const Vertex> free, Meter& meter) {
  free_.assign(free.begin(), free.end());
  for (Vertex i = 0; i < free_.size(); ++i) {
    place_[free_[i]] = i;
    remove(free_[i]);
  }
  choose_anchors();
  std::optional<Graph> graph = window_graph(meter);
  for (const Vertex v : free_) {
    place_[v] = kNoVertex;
    insert(v, labels_[v]);
  }
  for (const Vertex label : anchors_) clusters_[label].anchor = kNoVertex;
  meter.count(50 * (free_.size() + anchors_.size()));
  if (!graph) return std::nullopt;
  return Window{std::move(*graph), window_start()};
}

// Each cluster takes the label of its largest anchor.
void Patchwork::paste(const Clustering& solution) {
  for (const Vertex v : free_) {
    remove(v);
    if (clusters_[labels_[v]].first == kNoVertex) unused_labels_.push_back(labels_[v]);
  }
  std::vector<Vertex> label_of(solution.size(), kNoVertex);
  for (std::size_t i = anchors_.size(); i-- > 0;) {
    Vertex& label = label_of[solution[free_.size() + i]];
    if (label == kNoVertex) {
      label = anchors_[i];
      continue;
    }
    for (Vertex v = clusters_[anchors_[i]].first; v != kNoVertex; v = clusters_[anchors_[i]].first) {
      remove(v);
      insert(v, label);
    }
    unused_labels_.push_back(anchors_[i]);
  }
  for (std::size_t i = 0; i < free_.size(); ++i) {
    Vertex& label = label_of[solution[i]];
    if (label == kNoVertex) {
      label = unused_labels_.back();
      unused_labels_.pop_back();
    }
    insert(free_[i], label);
  }
}

}  // namespace cledit::detail
