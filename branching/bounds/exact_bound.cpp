#include "branching/bounds/exact_bound.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace cledit::detail {
namespace {

constexpr int kMultiplierBits = 22;
// The errors of rounding add up over all conflicts, and must stay below one unit of cost. So heavy weights
// get these many bits after the point, as far as there are these many in all.
constexpr int kFractionBits = 18;
constexpr int kMostMultiplierBits = 30;
// An entry of a semidefinite vector gets only half of them.
constexpr int kSemidefiniteBits = 28;
constexpr double kLargestMultiplier = 0x1p62;

// For each slot, what the rows add to r with the multipliers that `multiplier_of` gives them.
template <class Multiplier>
std::vector<std::int64_t> sum_by_slot(const RowStore& rows, Multiplier multiplier_of, const Team& team) {
  const std::span<const Row> all = rows.all();
  std::vector<std::vector<std::int64_t>> sums(team.size);
  team.run([&](Share share) {
    std::vector<std::int64_t>& own = sums[share.index];
    own.resize(rows.slot_count());
    for (const Row& row : share.of(all)) {
      const std::int64_t multiplier = multiplier_of(row);
      for (const Cell cell : rows.cells(row).first(multiplier == 0 ? 0 : row.cells))
        own[slot_of(cell)] += multiplier * coefficient_of(cell);
    }
  });
  team.run([&](Share share) {
    for (const std::vector<std::int64_t>& other : std::span(sums).subspan(1))
      std::ranges::transform(share.of(other), share.of(sums[0]), share.of(sums[0]).begin(), std::plus());
  });
  return std::move(sums[0]);
}

// The sum of max(0, w) - max(0, r).
Wide gain_over_reduced(const RowStore& rows, const ExactBound& bound, const Team& team) {
  std::vector<Wide> gains(team.size);
  team.run([&](Share share) {
    Wide edges = 0;
    Wide left = 0;
    for (std::size_t at = share.begin(rows.slot_count()); at < share.end(rows.slot_count()); ++at) {
      edges += cost_apart(rows.weight(at));
      left += positive_part(bound.reduced[at]);
    }
    gains[share.index] = (edges << bound.packing.shift) - left;
  });
  return std::accumulate(gains.begin(), gains.end(), Wide{0});
}

// What so few clusters give back of the loss of semidefinite vectors.
Wide squared_sums(const SemidefiniteVectors& semidefinite, std::size_t clusters) {
  Wide squares = 0;
  for (std::size_t vector = 0; vector < semidefinite.count; ++vector) {
    Wide sum = 0;
    for (std::size_t i = 0; i < semidefinite.vertices.size(); ++i) sum += semidefinite.of(i)[vector];
    squares += sum * sum / static_cast<Wide>(clusters);
  }
  return squares;
}

}  // namespace

Weight ExactBound::rounded() const {
  return scaled <= 0 ? 0 : static_cast<Weight>(((scaled - 1) >> packing.shift) + 1);
}

// A pair without a slot has r = w, and adds nothing to L. Nothing overflows: multipliers
// are below 2^62, and there are fewer than 2^32 cells.
Work evaluate_exactly(const RowStore& rows, double unit, const Gram* gram, ExactBound& bound,
                      const Team& team) {
  const int bits = gram != nullptr
                       ? kSemidefiniteBits
                       : std::clamp(std::ilogb(unit) + kFractionBits, kMultiplierBits, kMostMultiplierBits);
  const int shift = std::max(0, bits - std::ilogb(unit));
  bound.packing.shift = shift;
  const auto multiplier_of = [scale = std::ldexp(unit, shift)](const Row& row) {
    const double scaled = scale * row.mean + 0.5;
    return scaled >= 1 && scaled < kLargestMultiplier ? static_cast<std::int64_t>(scaled) : 0;
  };
  // Multipliers up to this add up within 63 bits, which leaves room for the semidefinite vectors.
  const std::int64_t light =
      (INT64_MAX >> (kCoefficientBits + 1)) / static_cast<std::int64_t>(rows.cell_count() + 1);
  const auto light_multiplier_of = [&](const Row& row) {
    const std::int64_t multiplier = multiplier_of(row);
    return multiplier <= light ? multiplier : 0;
  };
  bound.reduced = {};  // So that two are never held at once.
  std::vector<std::int64_t> sums = sum_by_slot(rows, light_multiplier_of, team);
  const SemidefiniteVectors& semidefinite = bound.packing.semidefinite =
      gram != nullptr ? gram->rounded(shift) : SemidefiniteVectors();
  if (gram != nullptr) gram->add_exactly(semidefinite, sums, team);
  bound.reduced = {rows, shift, std::move(sums)};
  bound.packing.conflicts.clear();
  bound.scaled = 0;
  for (const std::int64_t entry : semidefinite.entries) bound.scaled -= Wide{entry} * entry;
  const bool is_counted = rows.most_clusters() != kNoLimit;
  if (is_counted) bound.scaled += squared_sums(semidefinite, rows.most_clusters());
  bound.packing.uses_limits = is_counted && gram != nullptr;
  for (const Row& row : rows.all()) {
    const std::int64_t multiplier = multiplier_of(row);
    if (multiplier == 0) continue;
    bound.packing.uses_limits |= kind_of(rows.conflict(row)) >= ConflictKind::kOddCycle ||
                                 (is_counted && row.right_side != right_side(rows.conflict(row)));
    bound.packing.conflicts.add(rows.conflict(row), multiplier);
    bound.scaled -= Wide{multiplier} * row.right_side;
    for (const Cell cell : rows.cells(row).first(multiplier > light ? row.cells : 0))
      bound.reduced.add(slot_of(cell), Wide{multiplier} * coefficient_of(cell));
  }
  bound.scaled += gain_over_reduced(rows, bound, team);
  return 2 * rows.cell_count() + 4 * rows.slot_count() +
         2 * semidefinite.vertices.size() * semidefinite.vertices.size();
}

// Going against the sign of r_uv costs |r_uv| on top of L.
Fixings find_fixings(const WorkingGraph& graph, const RowStore& rows, const ExactBound& bound,
                     Weight target) {
  Fixings fixings;
  const int shift = bound.packing.shift;
  const Wide room = (Wide{target - 1} << shift) - bound.scaled;
  const auto settles = [room](Wide reduced) { return reduced > room || -reduced > room; };
  std::size_t first = 0;
  while (first < bound.reduced.size() && !settles(bound.reduced[first])) ++first;
  if (first == bound.reduced.size()) return fixings;
  graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    if (weight == kForbidden) return;
    const std::size_t slot = rows.find_slot(u, v);
    const Wide reduced = slot < bound.reduced.size() ? bound.reduced[slot] : Wide{weight} << shift;
    if (reduced > room) fixings.together.push_back({u, v});
    if (-reduced > room) fixings.apart.push_back({u, v});
  });
  return fixings;
}

}  // namespace cledit::detail
