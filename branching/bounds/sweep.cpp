#include "branching/bounds/sweep.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>
#include <utility>

#include "branching/tuning.hpp"
#include "kernel/support/vectorized.hpp"

namespace cledit::detail {
namespace {

constexpr std::uint32_t kNoRow = ~std::uint32_t{0};
constexpr std::size_t kLanes = Sweeper::kLanes;
using Batch = Sweeper::Batch;
using Column = Sweeper::Column;

// coefficient_of() on a vector of cells.
template <class Floats>
[[gnu::always_inline]] inline void load_coefficients(const Cell* cells, Floats& coefficients) {
  decltype(coefficients > 0) words;
  std::memcpy(&words, cells, sizeof words);
  coefficients =
      __builtin_convertvector((words << (32 - kCoefficientBits)) >> (32 - kCoefficientBits), Floats);
}

// The lanes of a batch, as many at a time as the processor's vectors hold.
template <class Floats, std::size_t... Lane>
[[gnu::always_inline]] inline void step_lanes(Batch& batch, std::span<const Column> columns,
                                              std::size_t first, float* levels, float sigma,
                                              std::index_sequence<Lane...> /*lanes*/) {
  const float radius = tuning::kResponsiveRadius;
  const float least = tuning::kLeastCurvature;
  Floats sum{batch.slack[first + Lane]...};
  Floats free{};
  for (const Column& column : columns) {
    const Floats z{levels[slot_of(column.cells[first + Lane])]...};
    Floats coefficient;
    load_coefficients(&column.cells[first], coefficient);
    const Floats above = z > 0 ? z : 0;
    sum += coefficient * (above < 1 ? above : 1);
    free += (z - 0.5F) * (z - 0.5F) < radius * radius ? coefficient * coefficient : 0;
  }
  const Floats old{batch.multiplier[first + Lane]...};
  const Floats curvature = tuning::kResponsiveShare * free + Floats{batch.damping[first + Lane]...};
  const Floats moved = old - sum / (sigma * (curvature > least ? curvature : least));
  const Floats multiplier = moved > 0 ? moved : 0;
  std::memcpy(&batch.multiplier[first], &multiplier, sizeof multiplier);
  const Floats push = sigma * (multiplier - old);
  for (const Column& column : columns) {
    Floats change;
    load_coefficients(&column.cells[first], change);
    change *= push;
    // Through memory, since loading a lane is cheaper than extracting it. Lanes can share a slot, so
    // this cannot be a scatter.
    std::array<float, sizeof...(Lane)> stored;
    std::memcpy(stored.data(), &change, sizeof change);
    asm("" : "+m"(stored));
    ((levels[slot_of(column.cells[first + Lane])] += stored[Lane]), ...);
  }
}

template <class Floats>
[[gnu::always_inline]] inline void sweep_batches(std::span<Batch> batches, std::span<const Column> columns,
                                                 float* levels, float sigma) {
  constexpr std::size_t kWidth = sizeof(Floats) / sizeof(float);
  for (Batch& batch : batches) {
    for (std::size_t first = 0; first < kLanes; first += kWidth) {
      step_lanes<Floats>(batch, columns.subspan(batch.first, batch.length), first, levels, sigma,
                         std::make_index_sequence<kWidth>{});
    }
  }
}

using Floats4 = float __attribute__((vector_size(16)));

#ifdef __x86_64__
using Floats8 = float __attribute__((vector_size(32)));
using Floats16 = float __attribute__((vector_size(64)));

[[gnu::target("avx2,fma")]] void sweep_avx2(std::span<Batch> batches, std::span<const Column> columns,
                                            float* levels, float sigma) {
  sweep_batches<Floats8>(batches, columns, levels, sigma);
}
[[gnu::target("avx512f,fma")]] void sweep_avx512(std::span<Batch> batches, std::span<const Column> columns,
                                                 float* levels, float sigma) {
  sweep_batches<Floats16>(batches, columns, levels, sigma);
}
#endif

}  // namespace

void Sweeper::deal(std::span<const Row> rows, std::span<const Cell> cells, Share share, Random random) {
  std::array<bool, 256> is_own{};
  for (unsigned home = share.index; home < is_own.size(); home += share.count) is_own[home] = true;
  members_.resize(rows.size());
  std::size_t count = 0;
  std::uint32_t longest = 0;
  for (std::uint32_t i = 0; i < rows.size(); ++i) {
    members_[count] = {i, rows[i].cells};
    longest = std::max(longest, rows[i].cells);
    count += static_cast<std::size_t>(rows[i].idle_rounds <= tuning::kMostIdleRounds && is_own[rows[i].home]);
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

  // The rows of a batch lie all over memory, so they are fetched two batches ahead, and their cells one.
  const auto ahead = [&](std::size_t i, auto address_of) {
    for (std::size_t lane = 0; i < batches_.size() && lane < kLanes && batches_[i].row[lane] != kNoRow;
         ++lane)
      __builtin_prefetch(address_of(rows[batches_[i].row[lane]]));
  };
  for (std::size_t i = 0; i < batches_.size(); ++i) {
    ahead(i + 2, [](const Row& row) { return &row; });
    ahead(i + 1, [&](const Row& row) { return &cells[row.first_cell]; });
    batches_[i].first = i == 0 ? 0 : batches_[i - 1].first + batches_[i - 1].length;
    fill(batches_[i], rows, cells);
  }
}

// A lane is padded with coefficients of 0, on slots that the batch reads anyway.
void Sweeper::fill(Batch& batch, std::span<const Row> rows, std::span<const Cell> cells) {
  const auto lanes =
      static_cast<std::size_t>(std::find(batch.row.begin(), batch.row.end(), kNoRow) - batch.row.begin());
  const Row& last = rows[batch.row[lanes - 1]];
  const std::span<const Cell> longest = cells.subspan(last.first_cell, last.cells);
  batch.length = longest.size();
  if (const std::size_t used = batch.first + batch.length; columns_.size() < used)
    columns_.resize(used + used / 8);
  Column* const columns = &columns_[batch.first];
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const Row row = lane < lanes ? rows[batch.row[lane]] : Row{};
    batch.multiplier[lane] = row.multiplier;
    batch.mean[lane] = row.mean;
    batch.slack[lane] = static_cast<float>(row.slack);
    batch.damping[lane] = tuning::kClippedShare * row.stiffness;
    for (std::size_t i = 0; i < row.cells; ++i) columns[i].cells[lane] = cells[row.first_cell + i];
    for (std::size_t i = row.cells; i < longest.size(); ++i)
      columns[i].cells[lane] = make_cell(slot_of(longest[(i + lane) % longest.size()]), 0);
  }
}

void Sweeper::sweep(std::span<float> levels, float sigma) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f")) return sweep_avx512(batches_, columns_, levels.data(), sigma);
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    return sweep_avx2(batches_, columns_, levels.data(), sigma);
#endif
  sweep_batches<Floats4>(batches_, columns_, levels.data(), sigma);
}

void Sweeper::average(float rate) {
  for (Batch& batch : batches_) {
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      batch.mean[lane] += rate * (batch.multiplier[lane] - batch.mean[lane]);
  }
}

void Sweeper::collect(std::span<Row> rows) const {
  for (const Batch& batch : batches_) {
    for (std::size_t lane = 0; lane < kLanes && batch.row[lane] != kNoRow; ++lane) {
      rows[batch.row[lane]].multiplier = batch.multiplier[lane];
      rows[batch.row[lane]].mean = batch.mean[lane];
    }
  }
}

}  // namespace cledit::detail
