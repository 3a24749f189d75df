#include "branching/bounds/exact_bound.hpp"

#include <algorithm>
#include <cmath>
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

void add_semidefinite(const RowStore& rows, ExactBound& bound) {
  const SemidefiniteVectors& semidefinite = bound.packing.semidefinite;
  for (std::size_t i = 0; i < semidefinite.vertices.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      std::int64_t product = 0;
      for (std::size_t k = 0; k < semidefinite.count; ++k)
        product += std::int64_t{semidefinite.of(i)[k]} * semidefinite.of(j)[k];
      if (j == i) {
        bound.scaled -= product;
      } else if (const std::size_t slot = rows.find_slot(semidefinite.vertices[j], semidefinite.vertices[i]);
                 slot < rows.slot_count()) {
        bound.reduced[slot] += 2 * Wide{product};
      }
    }
  }
}

template <class Sum>
void add_cells(std::span<const Cell> cells, Sum multiplier, std::span<Sum> sums) {
  for (const Cell cell : cells.first(multiplier == 0 ? 0 : cells.size()))
    sums[slot_of(cell)] += multiplier * coefficient_of(cell);
}

// The sum of max(0, w) - max(0, r), without branches, which would be mispredicted half the time.
Wide gain_over_reduced(const RowStore& rows, const ExactBound& bound, const Team& team) {
  std::vector<Wide> gains(team.size);
  team.run([&](Share share) {
    Wide edges = 0;
    Wide left = 0;
    for (std::size_t at = share.begin(rows.slot_count()); at < share.end(rows.slot_count()); ++at) {
      edges += cost_apart(rows.weight(at));
      left += bound.reduced[at] & ~(bound.reduced[at] >> 127);
    }
    gains[share.index] = (edges << bound.packing.shift) - left;
  });
  return std::accumulate(gains.begin(), gains.end(), Wide{0});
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
  // Multipliers up to this add up within 64 bits, which is much quicker.
  const std::int64_t light =
      (INT64_MAX >> kCoefficientBits) / static_cast<std::int64_t>(rows.cell_count() + 1);
  std::vector<std::vector<std::int64_t>> sums(team.size);
  const std::span<const Row> all = rows.all();
  team.run([&](Share share) {
    sums[share.index].resize(rows.slot_count());
    for (const Row& row : share.of(all)) {
      if (const std::int64_t multiplier = multiplier_of(row); multiplier <= light)
        add_cells(rows.cells(row), multiplier, std::span(sums[share.index]));
    }
  });
  bound.reduced.resize(rows.slot_count());
  team.run([&](Share share) {
    for (std::size_t at = share.begin(rows.slot_count()); at < share.end(rows.slot_count()); ++at) {
      std::int64_t sum = 0;
      for (const std::vector<std::int64_t>& part : sums) sum += part[at];
      bound.reduced[at] = (Wide{rows.weight(at)} << shift) + sum;
    }
  });
  bound.packing.conflicts.clear();
  bound.scaled = 0;
  for (const Row& row : all) {
    const std::int64_t multiplier = multiplier_of(row);
    if (multiplier == 0) continue;
    bound.packing.conflicts.add(rows.conflict(row), multiplier);
    bound.scaled -= Wide{multiplier} * row.right_side;
    if (multiplier > light) add_cells(rows.cells(row), Wide{multiplier}, std::span(bound.reduced));
  }
  bound.packing.semidefinite = gram != nullptr ? gram->rounded(shift) : SemidefiniteVectors();
  add_semidefinite(rows, bound);
  bound.scaled += gain_over_reduced(rows, bound, team);
  return 2 * rows.cell_count() + 4 * rows.slot_count();
}

// Going against the sign of r_uv costs |r_uv| on top of L.
Fixings find_fixings(const WorkingGraph& graph, const RowStore& rows, const ExactBound& bound,
                     Weight target) {
  Fixings fixings;
  const int shift = bound.packing.shift;
  const Wide room = (Wide{target - 1} << shift) - bound.scaled;
  const auto settles = [room](Wide reduced) { return reduced > room || -reduced > room; };
  if (std::none_of(bound.reduced.begin(), bound.reduced.end(), settles)) return fixings;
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
