#include "kernel/working/working_graph.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "kernel/model/clustering.hpp"

namespace cledit::detail {

WorkingGraph::WorkingGraph(Vertex capacity)
    : vertices_(singletons(capacity)), parent_(vertices_), is_settled_(capacity) {}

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

// A vertex is merged into a lesser one, so that one's fate is known first.
Changes WorkingGraph::changes() const {
  Changes changes{{}, {}, paid_};
  std::vector<Vertex> merged_into(capacity(), kNoVertex);
  for (const Vertex v : vertices_) merged_into[v] = v;
  for (Vertex v = 0; v < capacity(); ++v) {
    if (merged_into[v] == v) continue;
    if (!is_settled_[v]) merged_into[v] = merged_into[parent_[v]];
    if (merged_into[v] == kNoVertex) {
      changes.settled.push_back({v, parent_[v]});
    } else {
      changes.fixings.together.push_back({merged_into[v], v});
    }
  }
  changes.fixings.apart = forbidden_pairs();
  return changes;
}

bool WorkingGraph::fits_a_cluster(std::span<const Vertex> set) const {
  std::size_t size = 0;
  for (const Vertex v : set.first(cluster_limits().has_size() ? set.size() : 0)) size += members(v);
  return size <= cluster_limits().largest;
}

std::vector<Pair> WorkingGraph::oversize_pairs() const {
  std::vector<Pair> pairs;
  if (!cluster_limits().has_size()) return pairs;
  for_each_pair([&, largest = cluster_limits().largest](Vertex u, Vertex v, Weight weight) {
    if (weight != kForbidden && members(u) + members(v) > largest) pairs.push_back({u, v});
  });
  return pairs;
}

std::vector<Pair> WorkingGraph::forbidden_pairs() const {
  std::vector<Pair> pairs;
  for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    if (weight == kForbidden) pairs.push_back({u, v});
  });
  return pairs;
}

void WorkingGraph::apply(const Changes& changes) {
  assert(vertices_.size() == capacity() && paid_ == 0);
  if (!changes.settled.empty()) settle(changes.settled, 0);
  if (changes.fixings.size() > 0) fix(changes.fixings);
  paid_ = changes.paid;
}

std::vector<Vertex> WorkingGraph::images() const {
  std::vector<Vertex> present(capacity(), kNoVertex);
  for (const Vertex v : vertices_) present[v] = v;
  std::vector<Vertex> image = representatives();
  for (Vertex& v : image) v = present[v];
  return image;
}

}  // namespace cledit::detail
