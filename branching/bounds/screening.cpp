#include "branching/bounds/screening.hpp"

#include <algorithm>
#include <atomic>
#include <functional>

#include "kernel/support/vectorized.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

// A pair is left out if this many units of weight are unused on it.
constexpr float kScreenedFrom = 0.3F;
CLEDIT_PARAMETER(double, kPassesPerScreening, 2.0, 0, 1000,
                 "how many passes screening has to save before it is worth its own time");

// Whether that pays is judged by one row in this many.
constexpr std::size_t kRowsPerSample = 100;

double share_below(const RowStore& rows, std::span<const float> levels, float least) {
  double below = 0;
  double cells = 1;
  for (std::size_t i = 0; i < rows.all().size(); i += kRowsPerSample) {
    for (const Cell cell : rows.cells(rows.all()[i])) below += levels[slot_of(cell)] < least ? 1 : 0;
    cells += rows.all()[i].cells;
  }
  return below / cells;
}

// A bit for each of the first 64 levels: whether it is at least `least`.
CLEDIT_VECTORIZED Word bits_from(std::span<const float> levels, float least) {
  Word bits = 0;
  for (std::size_t i = 0; i < std::min<std::size_t>(levels.size(), 64); ++i)
    bits |= static_cast<Word>(levels[i] >= least) << i;
  return bits;
}

}  // namespace

Work Screening::begin(RowStore& rows, std::span<const float> levels, float sigma, int passes,
                      const Team& team) {
  const float least = -kScreenedFrom * sigma;
  multipliers_.clear();
  if (!is_on(Technique::kScreening) || share_below(rows, levels, least) * passes <= kPassesPerScreening())
    return 0;

  is_live_.resize(words_for(levels.size()));
  team.run([&](Share share) {
    for (std::size_t i = share.begin(is_live_.size()); i < share.end(is_live_.size()); ++i)
      is_live_[i] = bits_from(levels.subspan(64 * i), least);
  });
  multipliers_.resize(rows.all().size());
  team.run([&](Share share) {
    for (std::size_t i = share.begin(multipliers_.size()); i < share.end(multipliers_.size()); ++i) {
      Row& row = rows.all()[i];
      multipliers_[i] = row.multiplier;
      if (row.live_cells == 0 || row.cells >= kLongRow) continue;
      const std::span<Cell> cells = rows.cells(row);
      std::uint32_t live = 0;
      for (Cell& cell : cells) {
        const bool stays = is_live(cell);
        std::swap(cell, cells[live]);
        live += static_cast<std::uint32_t>(stays);
      }
      row.live_cells = std::max(live, 1U);
    }
  });
  return rows.cell_count() + levels.size();
}

Work Screening::end(const RowStore& rows, float sigma, std::span<float> levels, const Team& team) {
  if (multipliers_.empty()) return 0;
  changes_.resize(team.size - 1);
  std::atomic<Work> work = 0;
  team.run([&](Share share) {
    if (share.index > 0) changes_[share.index - 1].resize(levels.size());
    const std::span<float> own = share.index > 0 ? changes_[share.index - 1] : levels;
    Work cells = 0;
    for (std::size_t i = share.begin(multipliers_.size()); i < share.end(multipliers_.size()); ++i) {
      const Row& row = rows.all()[i];
      const float push = sigma * (row.multiplier - multipliers_[i]);
      if (push == 0) continue;
      for (const Cell cell : rows.cells(row).subspan(row.live_cells))
        own[slot_of(cell)] += push * static_cast<float>(coefficient_of(cell));
      cells += row.cells - row.live_cells;
    }
    work += cells;
  });
  team.run([&](Share share) {
    for (std::vector<float>& changes : changes_) {
      std::ranges::transform(share.of(levels), share.of(changes), share.of(levels).begin(), std::plus());
      std::ranges::fill(share.of(changes), 0.0F);
    }
  });
  return work;
}

}  // namespace cledit::detail
