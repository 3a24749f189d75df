#include "branching/bounds/stepper.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>
#include <utility>

#include "branching/bounds/rows.hpp"
#include "kernel/support/vectorized.hpp"

namespace cledit::detail {
namespace {

// The length of a step is the violation over sigma times an estimate of the curvature.
// Pairs this close to x = 1/2 respond to the step; the others are clipped.
constexpr float kResponsiveRadius = 0.6F;
constexpr float kResponsiveShare = 0.5F;
// Clipped pairs count a little, since a long step unclips them.
constexpr float kClippedShare = 0.2F;
constexpr float kLeastCurvature = 3.0F;

constexpr std::uint32_t kNoRow = ~std::uint32_t{0};
constexpr std::size_t kCellsAtOnce = 4'000'000;
constexpr std::size_t kColumnsAhead = 32;
// More levels than this are fetched one batch ahead.
constexpr std::size_t kCachedLevels = 500'000;
using Batch = Stepper::Batch;
using Column = Stepper::Column;

// coefficient_of() on a vector of cells.
template <class Floats>
[[gnu::always_inline]] inline void load_coefficients(const Cell* cells, Floats& coefficients) {
  decltype(coefficients > 0) words;
  std::memcpy(&words, cells, sizeof words);
  coefficients =
      __builtin_convertvector((words << (32 - kCoefficientBits)) >> (32 - kCoefficientBits), Floats);
}

// What a pass works on. There are no scales where they would all be 1.
struct Field {
  std::span<Batch> batches;
  const Column* columns;
  const Stepper::ScaleColumn* scales;
  float* levels;
  float sigma;
  std::size_t fetched_columns;  // None where the levels fit the cache.
};

// The lanes of a batch, as many at a time as the processor's vectors hold.
template <class Floats, bool kHasScales, std::size_t... Lane>
[[gnu::always_inline]] inline void step_lanes(const Field& field, Batch& batch, std::size_t first,
                                              std::index_sequence<Lane...> /*lanes*/) {
  const float radius = kResponsiveRadius;
  const float sigma = field.sigma;
  float* const levels = field.levels;
  const std::span<const Column> columns(field.columns + batch.first, batch.length);
  const Stepper::ScaleColumn* const scales = kHasScales ? field.scales + batch.first : nullptr;
  Floats sum{batch.right_side[first + Lane]...};
  Floats free{};
  for (std::size_t i = 0; i < columns.size(); ++i) {
    __builtin_prefetch(&columns[i] + kColumnsAhead);
    const Floats z{levels[slot_of(columns[i].cells[first + Lane])]...};
    Floats coefficient;
    load_coefficients(&columns[i].cells[first], coefficient);
    const Floats above = z > 0 ? z : 0;
    sum += coefficient * (above < 1 ? above : 1);
    Floats response = coefficient * coefficient;
    if constexpr (kHasScales) response *= Floats{scales[i].scales[first + Lane]...};
    free += (z - 0.5F) * (z - 0.5F) < radius * radius ? response : 0;
  }
  const Floats old{batch.multiplier[first + Lane]...};
  const Floats least{batch.least_curvature[first + Lane]...};
  const Floats curvature = kResponsiveShare * free + Floats{batch.clipped_curvature[first + Lane]...};
  const Floats moved = old - sum / (sigma * (curvature > least ? curvature : least));
  const Floats multiplier = moved > 0 ? moved : 0;
  std::memcpy(&batch.multiplier[first], &multiplier, sizeof multiplier);
  const Floats push = sigma * (multiplier - old);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (const std::size_t ahead = batch.first + batch.length + i; ahead < field.fetched_columns)
      (__builtin_prefetch(&levels[slot_of(field.columns[ahead].cells[first + Lane])]), ...);
    Floats change;
    load_coefficients(&columns[i].cells[first], change);
    change *= push;
    if constexpr (kHasScales) change *= Floats{scales[i].scales[first + Lane]...};
    // Through memory, since loading a lane is cheaper than extracting it. Lanes can share a slot, so
    // this cannot be a scatter.
    std::array<float, sizeof...(Lane)> stored;
    std::memcpy(stored.data(), &change, sizeof change);
    asm("" : "+m"(stored));
    ((levels[slot_of(columns[i].cells[first + Lane])] += stored[Lane]), ...);
  }
}

template <class Floats>
[[gnu::always_inline]] inline void step_batches(const Field& field) {
  constexpr std::size_t kWidth = sizeof(Floats) / sizeof(float);
  for (Batch& batch : field.batches) {
    for (std::size_t byte = 0; byte < sizeof batch; byte += 64)
      __builtin_prefetch(reinterpret_cast<const char*>(&batch + 3) + byte);
    for (std::size_t first = 0; first < kLanes; first += kWidth) {
      if (field.scales == nullptr) {
        step_lanes<Floats, false>(field, batch, first, std::make_index_sequence<kWidth>{});
      } else {
        step_lanes<Floats, true>(field, batch, first, std::make_index_sequence<kWidth>{});
      }
    }
  }
}

using Floats4 = float __attribute__((vector_size(16)));

#ifdef __x86_64__
using Floats8 = float __attribute__((vector_size(32)));
using Floats16 = float __attribute__((vector_size(64)));

[[gnu::target("avx2,fma")]] void step_avx2(const Field& field) { step_batches<Floats8>(field); }
[[gnu::target("avx512f,fma")]] void step_avx512(const Field& field) { step_batches<Floats16>(field); }
#endif

// The step of step_lanes().
void step_alone(Row& row, std::span<const Cell> cells, std::span<const float> scales, std::span<float> levels,
                float sigma) {
  const auto response = [&](Cell cell) {
    return static_cast<float>(coefficient_of(cell)) * (scales.empty() ? 1 : scales[slot_of(cell)]);
  };
  double sum = row.right_side;
  double curvature = 0;
  for (const Cell cell : cells) {
    const float z = levels[slot_of(cell)];
    const auto coefficient = static_cast<float>(coefficient_of(cell));
    sum += coefficient * std::clamp(z, 0.0F, 1.0F);
    curvature += coefficient * response(cell) * (std::abs(z - 0.5F) < kResponsiveRadius ? 1 : kClippedShare);
  }
  const float old = std::exchange(
      row.multiplier, std::max(0.0F, row.multiplier - static_cast<float>(sum / (sigma * curvature))));
  for (const Cell cell : cells) levels[slot_of(cell)] += sigma * (row.multiplier - old) * response(cell);
}

}  // namespace

void Stepper::deal(std::span<const Row> rows, std::span<const Cell> cells, std::span<const float> scales,
                   Share share, Random random) {
  scales_ = scales;
  std::array<bool, 256> is_own{};
  for (unsigned home = share.index; home < is_own.size(); home += share.count) is_own[home] = true;
  long_rows_.clear();
  members_.resize(rows.size());
  std::size_t count = 0;
  std::uint32_t longest = 0;
  cell_count_ = 0;
  for (std::uint32_t i = 0; i < rows.size(); ++i) {
    members_[count] = {i, rows[i].live_cells};
    const bool is_stepped = rows[i].live_cells > 0 && is_own[rows[i].home];
    cell_count_ += is_stepped ? rows[i].live_cells : 0;
    if (rows[i].cells >= kLongRow) {
      if (is_stepped) long_rows_.push_back({i, rows[i], cells.subspan(rows[i].first_cell, rows[i].cells)});
      continue;
    }
    longest = std::max(longest, rows[i].live_cells);
    count += static_cast<std::size_t>(is_stepped);
  }
  members_.resize(count);
  random.shuffle(members_);
  next_of_length_.assign(longest + 2, 0);
  for (const Member& member : members_) ++next_of_length_[member.cells + 1];
  std::partial_sum(next_of_length_.begin(), next_of_length_.end(), next_of_length_.begin());
  order_.assign((count + kLanes - 1) / kLanes * kLanes, kNoRow);
  for (const Member& member : members_) order_[next_of_length_[member.cells]++] = member.row;

  batches_.resize(order_.size() / kLanes);
  shuffled_.resize(batches_.size());
  std::iota(shuffled_.begin(), shuffled_.end(), 0U);
  random.shuffle(shuffled_);
  for (std::size_t i = 0; i < batches_.size(); ++i)
    std::copy_n(&order_[shuffled_[i] * kLanes], kLanes, batches_[i].row.begin());
  filled_ = 0;
  // Growing would copy the old columns, which takes long in a large packing.
  if (const std::size_t columns = cell_count_ / kLanes + longest + 1; columns_.capacity() < columns) {
    columns_ = std::vector<Column>();
    scale_columns_ = std::vector<ScaleColumn>();
    columns_.reserve(columns + columns / 4);
    scale_columns_.reserve(scales.empty() ? 0 : columns_.capacity());
  }
}

// The rows of a batch lie all over memory, so they are fetched four batches ahead, and their cells two.
std::size_t Stepper::fill_batches(std::span<const Row> rows, std::span<const Cell> cells) {
  const auto ahead = [&](std::size_t i, auto address_of) {
    for (std::size_t lane = 0; i < batches_.size() && lane < kLanes && batches_[i].row[lane] != kNoRow;
         ++lane)
      __builtin_prefetch(address_of(rows[batches_[i].row[lane]]));
  };
  std::size_t copied = 0;
  for (std::size_t& i = filled_; i < batches_.size() && copied < kCellsAtOnce; ++i) {
    ahead(i + 4, [](const Row& row) { return &row; });
    ahead(i + 4, [](const Row& row) { return &row.stiffness; });
    ahead(i + 2, [&](const Row& row) { return &cells[row.first_cell + row.live_cells - 1]; });
    ahead(i + 2, [&](const Row& row) { return &cells[row.first_cell]; });
    ahead(i + 2, [&](const Row& row) { return &cells[row.first_cell + row.live_cells / 2]; });
    batches_[i].first = i == 0 ? 0 : batches_[i - 1].first + batches_[i - 1].length;
    fill(batches_[i], rows, cells);
    if (!scales_.empty()) fill_scales(batches_[i]);
    copied += kLanes * batches_[i].length;
  }
  return copied;
}

// A lane is padded with coefficients of 0, on slots that the batch reads anyway.
void Stepper::fill(Batch& batch, std::span<const Row> rows, std::span<const Cell> cells) {
  const auto lanes =
      static_cast<std::size_t>(std::find(batch.row.begin(), batch.row.end(), kNoRow) - batch.row.begin());
  const Row& last = rows[batch.row[lanes - 1]];
  const std::span<const Cell> longest = cells.subspan(last.first_cell, last.live_cells);
  batch.length = longest.size();
  columns_.resize(std::max(columns_.size(), batch.first + batch.length));
  Column* const columns = &columns_[batch.first];
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const Row row = lane < lanes ? rows[batch.row[lane]] : Row{};
    batch.multiplier[lane] = row.multiplier;
    batch.mean[lane] = row.mean;
    batch.right_side[lane] = static_cast<float>(row.right_side);
    batch.clipped_curvature[lane] = kClippedShare * row.stiffness;
    batch.least_curvature[lane] = kLeastCurvature;
    for (std::size_t i = 0; i < row.live_cells; ++i) columns[i].cells[lane] = cells[row.first_cell + i];
    for (std::size_t i = row.live_cells; i < longest.size(); ++i)
      columns[i].cells[lane] = make_cell(slot_of(longest[(i + lane) % longest.size()]), 0);
  }
}

void Stepper::fill_scales(Batch& batch) {
  scale_columns_.resize(columns_.size());
  Lanes<float> stiffness{};
  Lanes<float> greatest{};
  for (std::size_t i = batch.first; i < batch.first + batch.length; ++i) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const Cell cell = columns_[i].cells[lane];
      const float scale = scale_columns_[i].scales[lane] = scales_[slot_of(cell)];
      const float response = scale * static_cast<float>(coefficient_of(cell) * coefficient_of(cell));
      stiffness[lane] += response;
      greatest[lane] = std::max(greatest[lane], response);
    }
  }
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    batch.clipped_curvature[lane] = damping_ * kClippedShare * stiffness[lane];
    if (stiffness[lane] > 0)
      batch.least_curvature[lane] = std::min(stiffness[lane], kLeastCurvature * greatest[lane]);
  }
}

void Stepper::make_pass(std::span<float> levels, float sigma) {
  for (LongRow& alone : long_rows_) step_alone(alone.row, alone.cells, scales_, levels, sigma);
  const std::size_t fetched = levels.size() > kCachedLevels && !batches_.empty() ? batches_.back().first : 0;
  const Field field{batches_,      columns_.data(), scales_.empty() ? nullptr : scale_columns_.data(),
                    levels.data(), sigma,           fetched};
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f")) return step_avx512(field);
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return step_avx2(field);
#endif
  step_batches<Floats4>(field);
}

void Stepper::average(float rate) {
  for (LongRow& alone : long_rows_) alone.row.mean += rate * (alone.row.multiplier - alone.row.mean);
  for (Batch& batch : batches_) {
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      batch.mean[lane] += rate * (batch.multiplier[lane] - batch.mean[lane]);
  }
}

void Stepper::collect(std::span<Row> rows) const {
  for (const LongRow& alone : long_rows_) rows[alone.index] = alone.row;
  for (const Batch& batch : batches_) {
    for (std::size_t lane = 0; lane < kLanes && batch.row[lane] != kNoRow; ++lane) {
      rows[batch.row[lane]].multiplier = batch.multiplier[lane];
      rows[batch.row[lane]].mean = batch.mean[lane];
    }
  }
}

}  // namespace cledit::detail
