#include "branching/bounds/exact_bound.hpp"

#include <algorithm>
#include <cmath>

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

}  // namespace

Weight ExactBound::rounded() const {
  return scaled <= 0 ? 0 : static_cast<Weight>(((scaled - 1) >> packing.shift) + 1);
}

// A pair without a slot has r = w, and adds nothing to L. Nothing overflows: multipliers
// are below 2^62, and there are fewer than 2^32 cells.
Work evaluate_exactly(const RowStore& rows, double unit, const Gram* gram, ExactBound& bound) {
  const int bits = gram != nullptr
                       ? kSemidefiniteBits
                       : std::clamp(std::ilogb(unit) + kFractionBits, kMultiplierBits, kMostMultiplierBits);
  const int shift = std::max(0, bits - std::ilogb(unit));
  bound.packing.shift = shift;
  bound.packing.conflicts.clear();
  bound.reduced.resize(rows.slot_count());
  bound.scaled = 0;
  for (std::size_t at = 0; at < rows.slot_count(); ++at) {
    bound.reduced[at] = Wide{rows.weight(at)} << shift;
    bound.scaled += std::max<Wide>(bound.reduced[at], 0);
  }
  const double scale = std::ldexp(unit, shift);
  for (const Row& row : rows.all()) {
    const double scaled = scale * row.mean + 0.5;
    if (!(scaled >= 1 && scaled < kLargestMultiplier)) continue;
    const auto multiplier = static_cast<std::int64_t>(scaled);
    bound.packing.conflicts.add(rows.conflict(row), multiplier);
    bound.scaled -= Wide{multiplier} * row.right_side;
    for (const Cell cell : rows.cells(row))
      bound.reduced[slot_of(cell)] += Wide{multiplier} * coefficient_of(cell);
  }
  bound.packing.semidefinite = gram != nullptr ? gram->rounded(shift) : SemidefiniteVectors();
  add_semidefinite(rows, bound);
  for (const Wide reduced : bound.reduced) bound.scaled -= std::max<Wide>(reduced, 0);
  return 2 * rows.cell_count() + 4 * rows.slot_count();
}

// Going against the sign of r_uv costs |r_uv| on top of L.
Fixings find_fixings(const WorkingGraph& graph, const RowStore& rows, const ExactBound& bound,
                     Weight target) {
  Fixings fixings;
  const int shift = bound.packing.shift;
  const Wide room = (Wide{target - 1} << shift) - bound.scaled;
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
