#include "solver/verify/edit_check.hpp"

#include <cstdlib>

namespace cledit::detail::verify {

EditCheck::EditCheck(const Instance& instance, Namer name, bool implies_free_edits)
    : instance_(instance),
      graph_(*instance.graph),
      name_(std::move(name)),
      implies_free_edits_(implies_free_edits),
      sets_(graph_.size()),
      edge_count_(graph_.size()) {}

void EditCheck::join(Vertex u, Vertex v) {
  sets_.union_set(std::size_t{u}, std::size_t{v});
  ++edge_count_[u];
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
  if (weight > 0) return;
  join(u, v);
  if (weight == 0 && implies_free_edits_) --edge_count_[u];
}

// Each vertex needs an edge to each later one of its component.
void EditCheck::require_cliques() const {
  std::vector<Weight> later_mates(graph_.size());
  for (const Vertex label : labels_) ++later_mates[label];
  for (Vertex u = 0; u < graph_.size(); ++u) {
    Weight unlisted = --later_mates[labels_[u]];
    Weight weighty = 0;
    for (const auto [v, weight] : graph_.arcs(u)) {
      if (v < u || labels_[v] != labels_[u]) continue;
      --unlisted;
      weighty += weight != 0 || !implies_free_edits_ ? 1 : 0;
    }
    if (graph_.missing() != 0 || !implies_free_edits_) weighty += unlisted;
    if (edge_count_[u] != weighty)
      throw Rejection("the result is not a cluster graph: the component of " + name_(u) + " is not a clique");
  }
}

// A free pair that a constraint wants together is inserted, even if no edge leads there.
Weight EditCheck::finish() {
  for (const auto [u, v] : instance_.together) {
    if (implies_free_edits_ && u != v && graph_.weight(u, v) == 0)
      sets_.union_set(std::size_t{u}, std::size_t{v});
  }
  keep_pairs_before(kNoVertex, kNoVertex);
  for (std::size_t v = 0; v < graph_.size(); ++v) labels_.push_back(static_cast<Vertex>(sets_.find_set(v)));
  require_cliques();
  return check_clustering(instance_, labels_, name_);
}

}  // namespace cledit::detail::verify
