#include "solver/verify/edit_check.hpp"

#include <cstdlib>
#include <numeric>

namespace cledit::detail::verify {

EditCheck::EditCheck(const Instance& instance, Namer name)
    : instance_(instance),
      graph_(*instance.graph),
      name_(std::move(name)),
      leader_(graph_.size()),
      edge_count_(graph_.size()) {
  std::iota(leader_.begin(), leader_.end(), Vertex{0});
}

// Edges come in ascending order, so the leader of u is final by now.
void EditCheck::join(Vertex u, Vertex v) {
  leader_[v] = std::min(leader_[v], u);
  if (leader_[u] != leader_[v]) stray_ = v;
  ++edge_count_[leader_[u]];
}

// Takes over the edges before uv, passes uv, and returns its weight.
Weight EditCheck::keep_pairs_before(Vertex u, Vertex v) {
  for (; row_ < graph_.size(); ++row_, column_ = 0) {
    for (const std::span<const Arc> arcs = graph_.arcs(row_); column_ < arcs.size(); ++column_) {
      const Arc& arc = arcs[column_];
      if (row_ == u && arc.to >= v) return arc.to == v ? arcs[column_++].weight : graph_.missing();
      if (row_ < arc.to && arc.weight > 0) join(row_, arc.to);
    }
    if (row_ == u) break;
  }
  return graph_.missing();
}

void EditCheck::edit(Vertex u, Vertex v) {
  require(v < graph_.size(), "an edit names no vertex");
  if (u == v) throw Rejection("an edit pairs " + name_(u) + " with itself");
  if (last_edit_ == std::pair(u, v)) throw Rejection("the pair of " + pair_name(u, v) + " is edited twice");
  require(u < v && last_edit_ < std::pair(u, v), "the edits are out of order");
  last_edit_ = {u, v};
  const Weight weight = keep_pairs_before(u, v);
  if (std::abs(weight) == kInfinite)
    throw Rejection("the pair of " + pair_name(u, v) + " has infinite weight and cannot be edited");
  cost_ = plus(cost_, std::abs(weight));
  if (weight <= 0) join(u, v);
}

// The graph is a cluster graph if each edge stays within the group of one leader, and each group has all its
// edges.
Weight EditCheck::finish() {
  keep_pairs_before(kNoVertex, kNoVertex);
  std::vector<Weight> size(graph_.size());
  for (const Vertex leader : leader_) ++size[leader];
  for (Vertex v = 0; v < graph_.size() && stray_ == kNoVertex; ++v) {
    if (2 * edge_count_[v] != size[v] * (size[v] - 1)) stray_ = v;
  }
  if (stray_ != kNoVertex)
    throw Rejection("the result is not a cluster graph: the component of " + name_(stray_) +
                    " is not a clique");
  for (const auto [u, v] : instance_.together) {
    if (cluster(u) != cluster(v)) throw Rejection(pair_name(u, v) + " must be together");
  }
  for (const auto [u, v] : instance_.apart) {
    if (cluster(u) == cluster(v)) throw Rejection(pair_name(u, v) + " must be apart");
  }
  return finite(cost_);
}

}  // namespace cledit::detail::verify
