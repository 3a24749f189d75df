#include "branching/bounds/prices/core_packing.hpp"

#include <algorithm>
#include <span>

#include "branching/bounds/disjoint/disjoint_stars.hpp"
#include "branching/incumbent/polish.hpp"
#include "kernel/proof/prices.hpp"

namespace cledit::detail {
namespace {

Graph last_vertices(const Graph& graph, Vertex first) {
  const std::vector<Vertex> all = singletons(graph.size());
  std::vector<Vertex> position = all;
  std::rotate(position.begin(), position.end() - first, position.end());
  Graph core = graph.induced(std::span(all).subspan(first), position);
  core.limit_clusters({});
  return core;
}

}  // namespace

// The packing judges its progress by its own gap, so the core needs a solution too.
CorePacking::CorePacking(const Graph& graph, Vertex size, const Clustering& solution,
                         const CorePacking* earlier, const Limits& limits, std::uint64_t seed)
    : first_(graph.size() - size), core_(last_vertices(graph, first_)), incumbent_(core_) {
  const std::vector<Vertex> all = singletons(graph.size());
  work_ = offer_polished(incumbent_, restricted(solution, std::span(all).last(size)), seed, limits.stop);
  Meter meter(limits.stop);
  WarmStart start =
      earlier != nullptr ? earlier->start_for(size) : start_from(pack_disjoint_stars(core_, meter));
  packing_.emplace(Assignment{incumbent_, limits, seed}, std::move(start), &lists_);
  work_ += meter.work() + 30 * core_.arc_count();
}

// Both cores end with the last vertex of the graph.
WarmStart CorePacking::start_for(Vertex other_size) const {
  WarmStart start = packing_->ascent().save();
  std::vector<Vertex> image(std::max(size(), other_size), kNoVertex);
  for (Vertex from_end = 1; from_end <= std::min(size(), other_size); ++from_end)
    image[size() - from_end] = other_size - from_end;
  if (!start.semidefinite.empty()) start.semidefinite.resize(image.size() * Gram::kRank);
  return start.renamed(image);
}

CoreCharges CorePacking::charges(int shift, const Team& team) {
  ExactBound exact;
  packing_->ascent().evaluate(exact, team);
  const RowStore& rows = packing_->ascent().rows();
  CoreCharges charges{{{}, exact.packing.shift}, {}};
  std::vector<Wide> owed(core_.size());
  std::vector<Term> terms;
  for (std::size_t i = 0; i < exact.packing.conflicts.size(); ++i) {
    const std::int64_t multiplier = exact.packing.conflicts.multiplier(i);
    terms.clear();
    for (const auto [v, entry] : exact.packing.conflicts.terms(i)) {
      owed[v] += Wide{multiplier} * entry * (entry - 1) / 2;
      terms.push_back({first_ + v, entry});
    }
    charges.packing.conflicts.add(terms, multiplier);
  }
  SemidefiniteVectors& semidefinite = charges.packing.semidefinite = std::move(exact.packing.semidefinite);
  for (std::size_t i = 0; i < semidefinite.vertices.size(); ++i) {
    for (const std::int64_t entry : semidefinite.of(i)) owed[semidefinite.vertices[i]] += Wide{entry} * entry;
    semidefinite.vertices[i] += first_;
  }
  for (std::size_t slot = 0; slot < rows.slot_count(); ++slot)
    owed[std::max(rows.ends(slot).u, rows.ends(slot).v)] += positive_part(exact.reduced[slot]);
  work_ += 2 * rows.slot_count() + 10 * core_.arc_count();
  core_.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    if (rows.find_slot(u, v) >= rows.slot_count()) owed[v] += Wide{cost_apart(weight)} << exact.packing.shift;
  });
  for (const Wide amount : owed)
    charges.floors.push_back(static_cast<Weight>(
        std::min<Wide>((((amount << shift) - 1) >> exact.packing.shift) + 1, kLargestPrice + 1)));
  return charges;
}

}  // namespace cledit::detail
