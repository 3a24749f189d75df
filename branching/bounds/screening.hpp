// Screening, or shrinking: the passes of a round leave out the pairs that are far from being used up.
//
// Such a pair is expected to keep x = 0 throughout the round, and then no step depends on it. Around a hub
// most pairs are like that. Where the round does overuse one, the estimate runs high until the next.
#pragma once

#include <span>
#include <vector>

#include "branching/bounds/rows.hpp"
#include "branching/team.hpp"
#include "kernel/support/bits.hpp"

namespace cledit::detail {

class Screening {
 public:
  // Lowers each row's `live_cells`, and puts those first. It leaves none out unless that pays over so many
  // passes.
  Work begin(RowStore& rows, std::span<const float> levels, float sigma, int passes, const Team& team);
  // Adds to `levels` what the steps since begin() have done to the pairs that were left out.
  Work end(const RowStore& rows, float sigma, std::span<float> levels, const Team& team);

 private:
  bool is_live(Cell cell) const { return test_bit(is_live_, slot_of(cell)); }

  std::vector<Word> is_live_;                // By slot.
  std::vector<float> multipliers_;           // At begin(). Empty if nothing is left out.
  std::vector<std::vector<float>> changes_;  // To the levels, by each thread but the first. 0 between rounds.
};

}  // namespace cledit::detail
