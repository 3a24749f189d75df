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

// L and r of one packing, in units of 2^-shift.
struct ExactBound {
  Packing packing;
  Wide scaled = 0;
  std::vector<Wide> reduced;  // By slot.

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
