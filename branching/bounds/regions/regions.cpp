#include "branching/bounds/regions/regions.hpp"

#include <algorithm>

namespace cledit::detail {

Regions::Regions(const WorkingGraph& graph, const Ascent& ascent, const ExactBound& bound,
                 std::vector<Region> sets)
    : graph_(graph),
      rows_(ascent.rows()),
      sets_(std::move(sets)),
      index_(sets_, graph.capacity()),
      bound_{{{}, bound.packing.shift, bound.packing.semidefinite}, bound.scaled, bound.reduced},
      slots_(sets_.size()),
      starts_(sets_.size()) {
  for (std::uint32_t slot = 0; slot < rows_.slot_count(); ++slot) {
    const auto [u, v, x] = ascent.value(slot);
    const std::optional<Vertex> region = index_.find(u, v);
    if (!region) continue;
    slots_[*region].push_back(slot);
    if (x > 0)
      starts_[*region].point.push_back({index_.position(*region, u), index_.position(*region, v), x});
  }
  const ConflictList<std::int64_t>& conflicts = bound.packing.conflicts;
  std::vector<Term> local;
  for (std::size_t i = 0; i < conflicts.size(); ++i) {
    const std::span<const Term> conflict = conflicts.terms(i);
    const std::int64_t multiplier = conflicts.multiplier(i);
    local.assign(conflict.begin(), conflict.end());
    const std::optional<Vertex> region = index_.localize(local);
    if (!region || !lies_inside(conflict, *region)) {
      bound_.packing.conflicts.add(conflict, multiplier);
      continue;
    }
    starts_[*region].conflicts.add(local, static_cast<double>(multiplier));
    bound_.scaled += Wide{multiplier} * right_side(conflict);
    for_each_coefficient(conflict, [&](Vertex u, Vertex v, std::int32_t coefficient) {
      const std::size_t slot = rows_.find_slot(u, v);
      if (slot >= rows_.slot_count()) return;
      bound_.scaled += std::max<Wide>(bound_.reduced[slot], 0);
      bound_.reduced.add(slot, -Wide{multiplier} * coefficient);
      bound_.scaled -= std::max<Wide>(bound_.reduced[slot], 0);
    });
  }
}

// A region before it may own one of the pairs.
bool Regions::lies_inside(std::span<const Term> conflict, Vertex region) const {
  bool is_own = true;
  for_each_coefficient(conflict, [&](Vertex u, Vertex v, std::int32_t) {
    is_own = is_own && (index_.find(u, v) == region || graph_.weight(u, v) == kForbidden);
  });
  return is_own;
}

std::optional<Graph> Regions::instance(Vertex region) const {
  const Region& set = sets_[region];
  const Graph base = graph_.extract(set);
  const int shift = bound_.packing.shift;
  std::vector<WeightedPair> pairs;
  Wide total = 0;
  const auto list = [&](Vertex i, Vertex j, Wide weight) {
    total += weight < 0 ? -weight : weight;
    pairs.push_back({std::min(i, j), std::max(i, j), static_cast<Weight>(weight)});
  };
  for (const std::uint32_t slot : slots_[region])
    list(index_.position(region, rows_.ends(slot).u), index_.position(region, rows_.ends(slot).v),
         bound_.reduced[slot]);
  base.for_each_pair([&](Vertex i, Vertex j, Weight weight) {
    if (weight == kForbidden) return pairs.push_back({i, j, kForbidden});
    total += Wide{std::abs(weight)} << shift;  // The checker scales before it adds the packing.
    if (rows_.find_slot(set[i], set[j]) >= rows_.slot_count() && index_.find(set[i], set[j]) == region) {
      list(i, j, Wide{weight} << shift);
    }
  });
  std::vector<Vertex> shared;
  std::vector<Vertex> bulk;
  Weight total_bulk = 0;
  for (Vertex i = 0; i < set.size(); ++i) {
    bulk.push_back(base.bulk(i));
    total_bulk += base.bulk(i);
    if (base.missing() == 0 || index_.sets_of(set[i]).front() == region) continue;
    for (const Vertex j : shared) {
      if (index_.find(set[i], set[j]) != region && base.weight(i, j) != kForbidden) list(i, j, 0);
    }
    shared.push_back(i);
  }
  const bool is_finite = base.missing() != kForbidden;
  const Wide missing = is_finite ? Wide{base.missing()} << shift : 0;
  if (-missing > (kMaxTotalWeight - total) / (Wide{total_bulk} * total_bulk) || total > kMaxTotalWeight)
    return std::nullopt;
  return Graph(base.size(), pairs, is_finite ? static_cast<Weight>(missing) : kForbidden, std::move(bulk));
}

}  // namespace cledit::detail
