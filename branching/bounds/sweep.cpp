#include "branching/bounds/sweep.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>
#include <utility>

#include "branching/tuning.hpp"
#include "kernel/vectorized.hpp"

namespace cledit::detail {
namespace {

constexpr std::uint32_t kNoRow = ~std::uint32_t{0};
constexpr std::size_t kLanes = Sweeper::kLanes;
using Batch = Sweeper::Batch;
using Column = Sweeper::Column;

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
    const Floats z{levels[column.slot[first + Lane]]...};
    const Floats product{column.product[first + Lane]...};
    const Floats above = z > 0 ? z : 0;
    sum += product * (above < 1 ? above : 1);
    free += (z - 0.5F) * (z - 0.5F) < radius * radius ? product * product : 0;
  }
  const Floats old{batch.multiplier[first + Lane]...};
  const Floats curvature = tuning::kResponsiveShare * free + Floats{batch.damping[first + Lane]...};
  const Floats moved = old - sum / (sigma * (curvature > least ? curvature : least));
  const Floats multiplier = moved > 0 ? moved : 0;
  std::memcpy(&batch.multiplier[first], &multiplier, sizeof multiplier);
  const Floats push = sigma * (multiplier - old);
  for (const Column& column : columns) {
    const Floats change = push * Floats{column.product[first + Lane]...};
    // Through memory, since loading a lane is cheaper than extracting it. Lanes can share a slot, so
    // this cannot be a scatter.
    std::array<float, sizeof...(Lane)> stored;
    std::memcpy(stored.data(), &change, sizeof change);
    asm("" : "+m"(stored));
    ((levels[column.slot[first + Lane]] += stored[Lane]), ...);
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

void Sweeper::deal(std::span<const Row> rows, std::span<const Cell> cells, Random& random) {
  shuffled_.clear();
  next_of_length_.clear();
  for (std::uint32_t i = 0; i < rows.size(); ++i) {
    if (rows[i].idle_rounds > tuning::kMostIdleRounds) continue;
    shuffled_.push_back(i);
    if (rows[i].cells + 2 > next_of_length_.size()) next_of_length_.resize(rows[i].cells + 2);
    ++next_of_length_[rows[i].cells + 1];
  }
  random.shuffle(shuffled_);
  std::partial_sum(next_of_length_.begin(), next_of_length_.end(), next_of_length_.begin());
  order_.resize(shuffled_.size());
  for (const std::uint32_t row : shuffled_) order_[next_of_length_[rows[row].cells]++] = row;

  shuffled_.resize((order_.size() + kLanes - 1) / kLanes);
  std::iota(shuffled_.begin(), shuffled_.end(), 0U);
  random.shuffle(shuffled_);
  batches_.clear();
  std::size_t used = 0;
  for (const std::uint32_t index : shuffled_) {
    const std::size_t lanes = std::min(kLanes, order_.size() - index * kLanes);
    const std::span<const std::uint32_t> members = std::span(order_).subspan(index * kLanes, lanes);
    Batch& batch = batches_.emplace_back();
    batch.row.fill(kNoRow);
    batch.first = used;
    batch.length = rows[members.back()].cells;
    used += batch.length;
    if (columns_.size() < used) columns_.resize(used + used / 8);
    const std::span<const Cell> longest = cells.subspan(rows[members.back()].first_cell, batch.length);
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      Column* column = &columns_[batch.first];
      std::size_t filled = 0;
      if (lane < lanes) {
        const Row& row = rows[members[lane]];
        batch.row[lane] = members[lane];
        batch.multiplier[lane] = row.multiplier;
        batch.mean[lane] = row.mean;
        batch.slack[lane] = row.slack;
        batch.damping[lane] = tuning::kClippedShare * row.stiffness;
        for (const Cell cell : cells.subspan(row.first_cell, row.cells)) {
          column[filled].slot[lane] = slot_of(cell);
          column[filled++].product[lane] = static_cast<float>(product_of(cell));
        }
      }
      for (; filled < batch.length; ++filled) {
        column[filled].slot[lane] = slot_of(longest[(filled + lane) % batch.length]);
        column[filled].product[lane] = 0;
      }
    }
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
