// The passes of a round, on one thread or on several.
//
// Each thread passes over its share of the conflicts on a copy of z, and the changes are added up. Since the
// others may mend the same pairs meanwhile, each acts as if sigma were larger, which shortens its steps.
#pragma once

#include <span>
#include <vector>

#include "branching/bounds/stepper.hpp"

namespace cledit::detail {

class StepperTeam {
 public:
  // Deals the live cells of `rows`, and returns their number. `scales` is empty, or holds a factor on sigma
  // for each slot, and `damping` then shortens the steps. The other calls need a team of the same size.
  std::size_t deal(const RowStore& rows, std::span<const float> scales, float damping, std::uint64_t seed,
                   const Team& team);
  // Copies more of those cells for the passes, and returns how many. The passes wait until that is 0.
  std::size_t fill(const RowStore& rows, const Team& team);
  // `levels` holds z, which is not up to date until add_up() has run for each share.
  void make_pass(std::vector<float>& levels, float sigma, const Team& team);
  void add_up(std::span<float> levels, Share share) const;
  // Moves each mean of this share towards its multiplier by `rate`.
  void average(float rate, Share share) { members_[share.index].stepper.average(rate); }
  // Writes the multipliers back.
  void collect(RowStore& rows, const Team& team) const;

 private:
  struct Member {
    Stepper stepper;
    std::vector<float> levels;
  };

  std::vector<Member> members_;
};

}  // namespace cledit::detail
