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
  return graph.induced(std::span(all).subspan(first), position);
}

}  // namespace

// The packing judges its progress by its own gap, so the core needs a solution too.
CorePacking::CorePacking(const Graph& graph, Vertex size, const Clustering& solution, const Limits& limits,
                         std::uint64_t seed)
    : first_(graph.size() - size), core_(last_vertices(graph, first_)), incumbent_(core_) {
  const std::vector<Vertex> all = singletons(graph.size());
  offer_polished(incumbent_, restricted(solution, std::span(all).last(size)), seed, limits.stop);
  Meter meter(limits.stop);
  packing_.emplace(Assignment{incumbent_, limits, seed}, start_from(pack_disjoint_stars(core_, meter)),
                   SparsePacking::Role::kCore);
}

CoreCharges CorePacking::charges(int shift) {
  ExactBound exact;
  packing_->ascent().evaluate(exact);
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
  for (std::size_t slot = 0; slot < rows.slot_count(); ++slot)
    owed[std::max(rows.ends(slot).u, rows.ends(slot).v)] += std::max<Wide>(exact.reduced[slot], 0);
  core_.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    if (rows.find_slot(u, v) >= rows.slot_count()) owed[v] += Wide{cost_apart(weight)} << exact.packing.shift;
  });
  for (const Wide amount : owed)
    charges.floors.push_back(static_cast<Weight>(
        std::min<Wide>((((amount << shift) - 1) >> exact.packing.shift) + 1, kLargestPrice + 1)));
  return charges;
}

}  // namespace cledit::detail
