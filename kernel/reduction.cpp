#include "kernel/reduction.hpp"

#include <algorithm>

#include "kernel/contraction.hpp"

namespace cledit::detail {
namespace {

// A forbidden pair among `group`, which holds one.
Pair forbidden_pair(const Graph& graph, std::span<const Vertex> group) {
  for (const Vertex u : group) {
    for (const Arc& arc : graph.arcs(u)) {
      if (arc.weight == kForbidden && std::binary_search(group.begin(), group.end(), arc.to))
        return {u, arc.to};
    }
  }
  for (const Vertex u : group) {
    for (const Vertex v : group) {
      if (u != v && graph.weight(u, v) == kForbidden) return {u, v};
    }
  }
  return {kNoVertex, kNoVertex};
}

std::vector<Vertex> shortest_chain(const Graph& graph, Pair ends) {
  std::vector<Vertex> toward(graph.size(), kNoVertex);
  std::vector<Vertex> queue{ends.v};
  toward[ends.v] = ends.v;
  for (std::size_t i = 0; toward[ends.u] == kNoVertex; ++i) {
    for (const Arc& arc : graph.arcs(queue[i])) {
      if (arc.weight != kInfinite || toward[arc.to] != kNoVertex) continue;
      toward[arc.to] = queue[i];
      queue.push_back(arc.to);
    }
  }
  std::vector<Vertex> chain{ends.u};
  while (chain.back() != ends.v) chain.push_back(toward[chain.back()]);
  return chain;
}

}  // namespace

Reduction::Reduction(std::shared_ptr<const Graph> input, ProofLog proof)
    : graph_(std::move(input)),
      input_size_(graph_->size()),
      names_(singletons(input_size_)),
      proof_(std::move(proof)) {}

void Reduction::record(Lifting::Kind kind, std::span<const Vertex> members, Weight cost) {
  named_.clear();
  for (const Vertex v : members) named_.push_back(names_[v]);
  lifting_.push(kind, named_);
  paid_ = add_costs(paid_, cost);
}

void Reduction::replace(Graph graph, std::span<const Vertex> kept) {
  for (std::size_t i = 0; i < kept.size(); ++i) names_[i] = names_[kept[i]];
  names_.resize(kept.size());
  graph_ = std::make_shared<const Graph>(std::move(graph));
  proof_.step("renumber");
}

void Reduction::keep_only(std::span<const Vertex> kept) {
  if (kept.size() == graph_->size()) return;
  std::vector<Vertex> position(graph_->size());
  for (Vertex i = 0; i < kept.size(); ++i) position[kept[i]] = i;
  replace(graph_->induced(kept, position), kept);
}

std::size_t Reduction::merge(const Clusters& groups, std::string_view word) {
  if (groups.count() == graph_->size()) return 0;
  const std::size_t steps_before = lifting_.size();
  std::vector<Vertex> leaders;
  for (Vertex group = 0; group < groups.count(); ++group) {
    leaders.push_back(groups[group].front());
    if (groups[group].size() == 1) continue;
    if (!word.empty()) proof_.step(word, groups[group]);
    record(Lifting::Kind::kMerge, groups[group], 0);
  }
  Contraction contraction = contract(*graph_, groups);
  paid_ = add_costs(paid_, contraction.paid);
  replace(std::move(contraction.graph), leaders);
  return lifting_.size() - steps_before;
}

std::vector<Vertex> find_contradiction(const Graph& graph) {
  const Clusters groups(components(graph, kInfinite));
  if (groups.count() == graph.size()) return {};
  const std::vector<Weight> inner = inner_weights(graph, groups.labels());
  const auto broken = std::find(inner.begin(), inner.end(), kForbidden);
  if (broken == inner.end()) return {};
  return shortest_chain(graph, forbidden_pair(graph, groups[static_cast<Vertex>(broken - inner.begin())]));
}

void merge_inseparable(Reduction& reduction) {
  reduction.merge(Clusters(components(reduction.graph(), kInfinite)), {});
}

}  // namespace cledit::detail
