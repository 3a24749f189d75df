#include "branching/bounds/screening.hpp"

#include <algorithm>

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

}  // namespace

Work Screening::begin(RowStore& rows, std::span<const float> levels, float sigma, int passes,
                      const Team& team) {
  const float least = -kScreenedFrom * sigma;
  multipliers_.clear();
  if (!is_on(Technique::kScreening) || share_below(rows, levels, least) * passes <= kPassesPerScreening())
    return 0;

  is_live_.assign(words_for(levels.size()), 0);
  for (Vertex slot = 0; slot < levels.size(); ++slot) set_bit(is_live_, slot, levels[slot] >= least);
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

Work Screening::end(const RowStore& rows, float sigma, std::span<float> levels) const {
  Work work = 0;
  for (std::size_t i = 0; i < multipliers_.size(); ++i) {
    const Row& row = rows.all()[i];
    const float push = sigma * (row.multiplier - multipliers_[i]);
    if (push == 0) continue;
    for (const Cell cell : rows.cells(row).subspan(row.live_cells))
      levels[slot_of(cell)] += push * static_cast<float>(coefficient_of(cell));
    work += row.cells - row.live_cells;
  }
  return work;
}

}  // namespace cledit::detail
