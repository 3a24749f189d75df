// Conflicts sleep where the ascent has settled, so that the passes go to the places where the gap still
// moves.
//
// A conflict sits a round out if its multiplier has come to rest, and so has the point on all its pairs. Now
// and then all wake up.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "branching/bounds/rows.hpp"

namespace cledit::detail {

class Sleep {
 public:
  // The slots are numbered anew.
  void reset() { seen_.clear(); }
  // Sets each row's `live_cells`: to 0 if it is idle or sleeps in this round, and else to all. `scales` is
  // empty, or holds a factor on sigma for each slot.
  Work begin_round(RowStore& rows, std::span<const float> levels, std::span<const float> scales, float sigma,
                   const Team& team);

 private:
  std::vector<float> seen_;          // By slot, x when it last counted as moving.
  std::vector<std::uint8_t> moves_;  // By slot, whether it does now.
  unsigned rounds_ = 0;
};

}  // namespace cledit::detail
