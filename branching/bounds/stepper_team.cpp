#include "branching/bounds/stepper_team.hpp"

#include <algorithm>
#include <atomic>

namespace cledit::detail {
namespace {

// Each thread acts as if sigma were this much larger for each thread of the team. At 0.5 the ascent diverges,
// as it does if the changes are added up less often than after each pass.
constexpr float kDampingPerThread = 0.6F;

float damping_in_team(unsigned size) { return kDampingPerThread * static_cast<float>(size); }

CLEDIT_VECTORIZED void add_scaled(std::span<float> sum, float own, std::span<const float> other,
                                  float others) {
#pragma omp simd
  for (std::size_t at = 0; at < sum.size(); ++at) sum[at] = own * sum[at] + others * other[at];
}

}  // namespace

std::size_t StepperTeam::deal(const RowStore& rows, std::span<const float> scales, float damping,
                              std::uint64_t seed, const Team& team) {
  members_.resize(team.size);
  team.run([&](Share share) {
    Stepper& stepper = members_[share.index].stepper;
    stepper.set_damping(damping);
    stepper.deal(rows.all(), rows.cells(), scales, share, Random(seed + share.index));
  });
  std::size_t cells = 0;
  for (const Member& member : members_) cells += member.stepper.cell_count();
  return cells;
}

std::size_t StepperTeam::fill(const RowStore& rows, const Team& team) {
  std::atomic<std::size_t> cells = 0;
  if (std::ranges::any_of(members_, [](const Member& member) { return !member.stepper.is_filled(); }))
    team.run(
        [&](Share share) { cells += members_[share.index].stepper.fill_batches(rows.all(), rows.cells()); });
  return cells;
}

void StepperTeam::make_pass(std::vector<float>& levels, float sigma, const Team& team) {
  if (team.size == 1) return members_[0].stepper.make_pass(levels, sigma);
  team.run([&](Share share) {
    Member& own = members_[share.index];
    own.levels = levels;
    own.stepper.make_pass(own.levels, damping_in_team(team.size) * sigma);
  });
}

void StepperTeam::add_up(std::span<float> levels, Share share) const {
  if (share.count == 1) return;
  const float each = 1 / damping_in_team(share.count);
  float kept = 1 - each * static_cast<float>(share.count);
  for (const Member& member : members_)
    add_scaled(share.of(levels), std::exchange(kept, 1.0F), share.of(member.levels), each);
}

void StepperTeam::collect(RowStore& rows, const Team& team) const {
  team.run([&](Share share) { members_[share.index].stepper.collect(rows.all()); });
}

}  // namespace cledit::detail
