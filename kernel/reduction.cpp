#include "kernel/reduction.hpp"

#include <algorithm>
#include <cassert>

#include "kernel/contraction.hpp"

namespace cledit::detail {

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
  assert(graph.size() == kept.size() && std::is_sorted(kept.begin(), kept.end()));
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
  for (Vertex group = 0; group < groups.count(); ++group) {
    if (groups[group].size() == 1) continue;
    if (!word.empty()) proof_.step(word, groups[group]);
    record(Lifting::Kind::kMerge, groups[group], 0);
  }
  Contraction contraction = contract(*graph_, groups);
  paid_ = add_costs(paid_, contraction.paid);
  replace(std::move(contraction.graph), groups.leaders());
  return lifting_.size() - steps_before;
}

void merge_inseparable(Reduction& reduction, const ConstrainedGraph& input) {
  reduction.merge(Clusters(input.inseparable), {});
}

}  // namespace cledit::detail
