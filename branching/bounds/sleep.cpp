#include "branching/bounds/sleep.hpp"

#include <algorithm>
#include <cmath>

#include "kernel/support/vectorized.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

// A smaller change of x counts as rest.
constexpr float kRestWithin = 0.005F;
constexpr unsigned kRoundsPerWaking = 8;
// Finding the sleepers pays from this share on.
constexpr double kLeastAsleep = 0.15;

CLEDIT_VECTORIZED void watch_slots(std::span<const float> levels, float within, std::span<float> seen,
                                   std::span<std::uint8_t> moving) {
#pragma omp simd
  for (std::size_t at = 0; at < levels.size(); ++at) {
    const float above = levels[at] > 0 ? levels[at] : 0;
    const float x = above < 1 ? above : 1;
    const float old = seen[at];
    const bool moves = std::abs(x - old) > within;
    seen[at] = moves ? x : old;
    moving[at] = moves ? 1 : 0;
  }
}

}  // namespace

Work Sleep::begin_round(RowStore& rows, std::span<const float> levels, std::span<const float> scales,
                        float sigma, const Team& team) {
  const float leeway = kRestWithin / sigma;
  const auto rests = [&](const Row& row) {
    const std::span<const Cell> cells = rows.cells(row);
    const float drift = std::abs(row.multiplier - row.mean);
    return row.multiplier > 0 && std::all_of(cells.begin(), cells.end(), [&](Cell cell) {
             return moves_[slot_of(cell)] == 0 &&
                    drift * (scales.empty() ? 1 : scales[slot_of(cell)]) < leeway;
           });
  };
  const std::span<Row> all = rows.all();
  const auto is_much_at_rest = [&] {
    seen_.resize(levels.size(), -1);
    moves_.resize(levels.size());
    watch_slots(levels, kRestWithin, seen_, moves_);
    std::size_t resting = 0;
    for (std::size_t i = 0; i < all.size(); i += kRowsPerSample)
      resting += rests(all[i]) ? kRowsPerSample : 0;
    return static_cast<double>(resting) > kLeastAsleep * static_cast<double>(all.size());
  };
  const bool is_waking = ++rounds_ % kRoundsPerWaking == 0;
  const bool may_sleep = is_on(Technique::kSleep) && is_much_at_rest() && !is_waking;
  team.run([&](Share share) {
    for (Row& row : share.of(all))
      row.live_cells = row.idle_rounds > kMostIdleRounds || (may_sleep && rests(row)) ? 0 : row.cells;
  });
  return may_sleep ? 4 * all.size() + rows.cell_count() / 2 : all.size();
}

}  // namespace cledit::detail
