#include "solver/verify/edit_check.hpp"

#include <cstdlib>

namespace cledit::detail::verify {

EditCheck::EditCheck(const Instance& instance, Namer name)
    : instance_(instance),
      graph_(*instance.graph),
      name_(std::move(name)),
      sets_(graph_.size()),
      degree_(graph_.size()) {}

void EditCheck::join(Vertex u, Vertex v) {
  sets_.union_set(std::size_t{u}, std::size_t{v});
  ++degree_[u];
  ++degree_[v];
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

// A component is a clique if each of its vertices is adjacent to all the others.
Weight EditCheck::finish() {
  keep_pairs_before(kNoVertex, kNoVertex);
  std::vector<Vertex> size(graph_.size());
  for (Vertex v = 0; v < graph_.size(); ++v) ++size[cluster(v)];
  for (Vertex v = 0; v < graph_.size(); ++v) {
    if (degree_[v] + 1 == size[cluster(v)]) continue;
    throw Rejection("the result is not a cluster graph: " + name_(v) + " is adjacent to only " +
                    std::to_string(degree_[v]) + " of the " + std::to_string(size[cluster(v)] - 1) +
                    " other vertices of its component");
  }
  for (const auto [u, v] : instance_.together) {
    if (cluster(u) != cluster(v)) throw Rejection(pair_name(u, v) + " must be together");
  }
  for (const auto [u, v] : instance_.apart) {
    if (cluster(u) == cluster(v)) throw Rejection(pair_name(u, v) + " must be apart");
  }
  return finite(cost_);
}

}  // namespace cledit::detail::verify
