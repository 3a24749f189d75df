#include "branching/bounds/semidefinite/gram_pass.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "branching/bounds/rows.hpp"
#include "kernel/support/vectorized.hpp"

namespace cledit::detail {
namespace {

// The share of the pairs that respond to a step.
constexpr float kGramResponse = 0.78F;
constexpr float kGramDamping = 1.0F;
// As a multiple of the step that the estimate of the curvature gives.
constexpr float kLongestGramStep = 2.0F;
// A step that has to be shortened by more than this may have driven many x to their ends, so it is tried
// anew.
constexpr float kTrustedShortening = 0.6F;
constexpr int kGramStepTries = 12;
// A team shares a pass if each thread gets this many vertices.
constexpr std::size_t kLeastPointsPerThread = 250;

// So many consecutive vertices share their reads of the other points.
constexpr std::size_t kGroup = 4;
constexpr std::size_t kDirections = GramPass::kRank;
constexpr float kForbiddenLevel = -1e30F;
using Square = std::array<float, kDirections * kDirections>;
using HalfLanes = float __attribute__((vector_size(kLanes / 2 * sizeof(float))));

// A matrix whose rows lie `stride` apart.
template <class Float>
struct Strided {
  Float* entries;
  std::size_t stride;

  Float* operator[](std::size_t row) const { return entries + row * stride; }
};

// product = left * right, where `left` has kGroup rows and `depth` columns, and `right` has `width` columns.
CLEDIT_VECTORIZED void multiply_group(Strided<const float> left, Strided<const float> right,
                                      std::size_t depth, std::size_t width, Strided<float> product) {
  for (std::size_t first = 0; first < width; first += kLanes) {
    std::array<HalfLanes, kGroup> low{};
    std::array<HalfLanes, kGroup> high{};
    for (std::size_t i = 0; i < depth; ++i) {
      HalfLanes low_part;
      HalfLanes high_part;
      std::memcpy(&low_part, right[i] + first, sizeof low_part);
      std::memcpy(&high_part, right[i] + first + kLanes / 2, sizeof high_part);
      for (std::size_t row = 0; row < kGroup; ++row) {
        low[row] += left[row][i] * low_part;
        high[row] += left[row][i] * high_part;
      }
    }
    for (std::size_t row = 0; row < kGroup; ++row) {
      const HalfLanes low_sum = low[row];
      const HalfLanes high_sum = high[row];
      std::memcpy(product[row] + first, &low_sum, sizeof low_sum);
      std::memcpy(product[row] + first + kLanes / 2, &high_sum, sizeof high_sum);
    }
  }
}

// The inverse of I + weight * (the products of the columns), which estimates the curvature at any one point.
CLEDIT_VECTORIZED Square inverse_curvature(const GramPass::Field& field, const float* columns) {
  Square entries;
  const Strided<float> square{entries.data(), kDirections};
  for (std::size_t i = 0; i < kDirections; i += kGroup) {
    multiply_group({columns + i * field.stride, field.stride}, {field.points.data(), kDirections}, field.size,
                   kDirections, {square[i], kDirections});
  }
  for (float& entry : entries) entry *= 2 * field.sigma * kGramResponse;
  for (std::size_t i = 0; i < kDirections; ++i) square[i][i] += kGramDamping;
  for (std::size_t i = 0; i < kDirections; ++i) {
    std::array<float, kDirections> pivot;
    std::copy_n(square[i], kDirections, pivot.begin());
    const float inverse = 1 / std::exchange(pivot[i], 1);
    for (float& entry : pivot) entry *= inverse;
    for (std::size_t row = 0; row < kDirections; ++row) {
      const float factor = square[row][i];
#pragma omp simd
      for (std::size_t j = 0; j < kDirections; ++j)
        square[row][j] = (j == i ? 0 : square[row][j]) - factor * pivot[j];
    }
    std::ranges::copy(pivot, square[i]);
  }
  return entries;
}

[[gnu::always_inline]] inline float clipped(float z) {
  const float above = z > 0 ? z : 0;
  return above < 1 ? above : 1;
}

[[gnu::always_inline]] inline float product_of(const float* one, const float* other) {
  float product = 0;
#pragma omp simd reduction(+ : product)
  for (std::size_t i = 0; i < kDirections; ++i) product += one[i] * other[i];
  return product;
}

// The length comes from the slope at both ends of the step, since few pairs respond in a sparse graph, and
// since the points can grow manifold within one pass. `changes` holds the products of the step with all
// points.
[[gnu::always_inline]] inline float step_length(const GramPass::Field& field, const float* z,
                                                const float* changes, float descent, float squares) {
  float length = 1;
  for (int tries = 0; tries < kGramStepTries; ++tries) {
    const float tried = length;
    const float push = 2 * field.sigma * tried;
    float rise = tried * squares + 1e-30F;
#pragma omp simd reduction(+ : rise)
    for (std::size_t v = 0; v < field.stride; ++v)
      rise += (clipped(z[v]) - clipped(z[v] - push * changes[v])) * changes[v];
    length = tried * std::min(descent / rise, kLongestGramStep);
    if (!(length < kTrustedShortening * tried)) break;
  }
  return length;
}

// The groups that step at the same time: one in each thread's range of the vertices.
struct Block {
  const GramPass::Field& field;
  const float* columns;
  const Square& inverse;
  float* moved;
  std::size_t range;       // The length of each. A multiple of kGroup.
  std::size_t offset = 0;  // Of each group in its range.

  template <class Visit>
  [[gnu::always_inline]] void for_each_member(Visit visit) const {
    for (std::size_t first = offset; first < field.size; first += range) {
      for (std::size_t v = first; v < std::min(first + kGroup, field.size); ++v) visit(v);
    }
  }
  template <class Visit>
  [[gnu::always_inline]] void for_each_other(Visit visit) const {
    for (std::size_t v = 0, first = offset; v < field.size; v = first + kGroup, first += range) {
      for (const std::size_t end = std::min(first, field.size); v < end; ++v) visit(v);
    }
  }
};

// Steps the group that starts at `first`, and moves z along for its pairs that leave the block. The estimate
// of the curvature gives the direction. `scratch` has room for two rows for each member.
CLEDIT_VECTORIZED void step_group(const Block& block, std::size_t first, float* scratch) {
  const GramPass::Field field = block.field;
  const std::size_t stride = field.stride;
  const Strided<const std::uint32_t> slots{&field.slots[first * stride], stride};
  const Strided<float> z{scratch, stride};
  const Strided<float> x{z[kGroup], stride};
  for (std::size_t row = 0; row < kGroup; ++row) {
    for (std::size_t v = 0; v < stride; ++v)
      z[row][v] = slots[row][v] == RowStore::kForbiddenSlot ? kForbiddenLevel : field.levels[slots[row][v]];
#pragma omp simd
    for (std::size_t v = 0; v < stride; ++v) x[row][v] = clipped(z[row][v]) - field.even_share;
    x[row][first + row] = 1 - field.even_share;
  }
  std::array<float, kGroup * kDirections> slopes;
  std::array<float, kGroup * kDirections> steps;
  const Strided<float> changes = x;
  multiply_group({x[0], stride}, {field.points.data(), kDirections}, field.size, kDirections,
                 {slopes.data(), kDirections});
  multiply_group({slopes.data(), kDirections}, {block.inverse.data(), kDirections}, kDirections, kDirections,
                 {steps.data(), kDirections});
  multiply_group({steps.data(), kDirections}, {block.columns, stride}, kDirections, stride, changes);
  for (std::size_t row = 0; row < kGroup && first + row < field.size; ++row) {
    const float* const step = &steps[row * kDirections];
    float descent = product_of(&slopes[row * kDirections], step);
    // The direction is from before the earlier members moved, but the length has to allow for them.
    for (std::size_t v = first; v < first + row; ++v) {
      descent -= (clipped(z[row][v]) - field.even_share) * changes[row][v];
      z[row][v] = z[v - first][first + row];
      changes[row][v] = product_of(step, &block.moved[v * kDirections]);
      descent += (clipped(z[row][v]) - field.even_share) * changes[row][v];
    }
    const float length =
        descent > 0 ? step_length(field, z[row], changes[row], descent, product_of(step, step)) : 0;
    const std::size_t at = (first + row) * kDirections;
    for (std::size_t i = 0; i < kDirections; ++i)
      block.moved[at + i] = field.points[at + i] - length * step[i];
#pragma omp simd
    for (std::size_t v = 0; v < stride; ++v) z[row][v] -= 2 * field.sigma * length * changes[row][v];
    block.for_each_other([&](std::size_t v) {
      if (slots[row][v] != RowStore::kForbiddenSlot) field.levels[slots[row][v]] = z[row][v];
    });
  }
}

// Moves z along for the pairs inside the block, and then its points.
CLEDIT_VECTORIZED void end_block(const Block& block, float* columns) {
  const GramPass::Field& field = block.field;
  const Strided<float> before{field.points.data(), kDirections};
  const Strided<float> after{block.moved, kDirections};
  block.for_each_member([&](std::size_t u) {
    block.for_each_member([&](std::size_t v) {
      if (const std::uint32_t slot = field.slots[u * field.stride + v];
          v < u && slot != RowStore::kForbiddenSlot)
        field.levels[slot] +=
            2 * field.sigma * (product_of(after[u], after[v]) - product_of(before[u], before[v]));
    });
  });
  block.for_each_member([&](std::size_t u) {
    for (std::size_t i = 0; i < kDirections; ++i) columns[i * field.stride + u] = before[u][i] = after[u][i];
  });
}

}  // namespace

Work GramPass::run(const Field& field, const Team& whole_team) {
  const Team team = field.size >= kLeastPointsPerThread * whole_team.size ? whole_team : Team();
  columns_.resize(field.points.size());
  moved_.resize(field.points.size());
  scratch_.resize(team.size);
  for (std::vector<float>& rows : scratch_) rows.resize(2 * kGroup * field.stride);
  for (std::size_t at = 0; at < field.size * kRank; ++at)
    columns_[at % kRank * field.stride + at / kRank] = field.points[at];
  const Square inverse = inverse_curvature(field, columns_.data());
  const std::size_t groups = (field.size + kGroup - 1) / kGroup;
  Block block{field, columns_.data(), inverse, moved_.data(), (groups + team.size - 1) / team.size * kGroup};
  const Team::Job step_share = [&](Share share) {
    if (const std::size_t first = share.index * block.range + block.offset; first < field.size)
      step_group(block, first, scratch_[share.index].data());
  };
  for (; block.offset < block.range; block.offset += kGroup) {
    team.run(step_share);
    end_block(block, columns_.data());
  }
  return 8 * field.size * field.stride;
}

}  // namespace cledit::detail
