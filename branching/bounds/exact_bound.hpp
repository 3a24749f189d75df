// The bound of a packing in exact integers. Only this prunes, fixes or is reported.
//
// With r_uv = w_uv + sum y coefficient_uv, every clustering costs at least
//     L = sum max(0, w_uv) - sum y right_side - sum max(0, r_uv),      forbidden pairs left out,
// for any multipliers y >= 0.
#pragma once

#include <vector>

#include "branching/bounds/rows.hpp"
#include "branching/bounds/semidefinite/gram.hpp"
#include "branching/team.hpp"
#include "kernel/working/working_graph.hpp"

namespace cledit::detail {

// max(0, r) without a branch, which would be mispredicted half the time.
constexpr Wide positive_part(Wide reduced) { return reduced & ~(reduced >> 127); }

// r by slot, in units of 2^-shift. Sums of multipliers mostly fit 64 bits, so wide ones take memory only from
// the first add() on.
class ReducedWeights {
 public:
  ReducedWeights() = default;
  // Each is the weight of the slot in `rows` plus its sum. The slots may not change while this is in use.
  ReducedWeights(const RowStore& rows, int shift, std::vector<std::int64_t> sums)
      : rows_(&rows), shift_(shift), sums_(std::move(sums)) {}

  std::size_t size() const { return sums_.size(); }
  Wide operator[](std::size_t slot) const {
    return (Wide{rows_->weight(slot)} << shift_) + sums_[slot] + (wide_sums_.empty() ? 0 : wide_sums_[slot]);
  }
  void add(std::size_t slot, Wide amount) {
    wide_sums_.resize(size());
    wide_sums_[slot] += amount;
  }

 private:
  const RowStore* rows_ = nullptr;
  int shift_ = 0;
  std::vector<std::int64_t> sums_;
  std::vector<Wide> wide_sums_;
};

// L and r of one packing, in units of 2^-shift.
struct ExactBound {
  Packing packing;
  Wide scaled = 0;
  ReducedWeights reduced;

  // Costs are integers, so L rounds up.
  Weight rounded() const;
};

// Rounds the mean multipliers, which count in `unit`, and any semidefinite vectors to fixed point. Returns
// the work done.
Work evaluate_exactly(const RowStore& rows, double unit, const Gram* gram, ExactBound& bound,
                      const Team& team = {});

// The stored pairs of `graph` that are settled in each solution cheaper than `target`, in ascending order.
// It gives none unless a pair with a slot is among them, since the others are in no conflict.
Fixings find_fixings(const WorkingGraph& graph, const RowStore& rows, const ExactBound& bound, Weight target);

}  // namespace cledit::detail
