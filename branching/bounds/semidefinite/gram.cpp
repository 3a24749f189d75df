#include "branching/bounds/semidefinite/gram.hpp"

#include <array>
#include <cmath>
#include <utility>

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
constexpr float kGramNoise = 0.01F;

constexpr std::size_t kRank = Gram::kRank;
constexpr float kForbiddenLevel = -1e30F;
using Point = std::array<float, kRank>;
using Square = std::array<Point, kRank>;

// sum += factors[i] * rows[i], over `count` rows that lie `stride` apart.
template <std::size_t kWidth>
[[gnu::always_inline]] inline std::array<float, kWidth> combine(const float* factors, const float* rows,
                                                                std::size_t count, std::size_t stride) {
  std::array<float, kWidth> even{};
  std::array<float, kWidth> odd{};
  for (std::size_t i = 0; i < count; i += 2) {
#pragma omp simd
    for (std::size_t j = 0; j < kWidth; ++j) {
      even[j] += factors[i] * rows[i * stride + j];
      odd[j] += factors[i + 1] * rows[(i + 1) * stride + j];
    }
  }
#pragma omp simd
  for (std::size_t j = 0; j < kWidth; ++j) even[j] += odd[j];
  return even;
}

// The inverse of I + weight * (the products of the columns), which estimates the curvature at any one point.
CLEDIT_VECTORIZED Square inverse_curvature(const float* points, const float* columns, std::size_t stride,
                                           float weight) {
  Square square;
  for (std::size_t i = 0; i < kRank; ++i) {
    square[i] = combine<kRank>(columns + i * stride, points, stride, kRank);
    for (float& entry : square[i]) entry *= weight;
    square[i][i] += kGramDamping;
  }
  for (std::size_t i = 0; i < kRank; ++i) {
    Point pivot = square[i];
    const float inverse = 1 / std::exchange(pivot[i], 1);
    for (float& entry : pivot) entry *= inverse;
    for (Point& row : square) {
      const float factor = row[i];
#pragma omp simd
      for (std::size_t j = 0; j < kRank; ++j) row[j] = (j == i ? 0 : row[j]) - factor * pivot[j];
    }
    square[i] = pivot;
  }
  return square;
}

[[gnu::always_inline]] inline float clipped(float z) {
  const float above = z > 0 ? z : 0;
  return above < 1 ? above : 1;
}

// The estimate of the curvature gives the direction of a step. Its length comes from the slope at both ends,
// since few pairs respond in a sparse graph, and since the points can grow manifold within one pass.
CLEDIT_VECTORIZED void step_points(float* points, float* columns, float* levels, std::size_t size,
                                   std::size_t stride, const Square& inverse, float sigma, float even_share) {
  std::vector<float> x(stride);
  std::vector<float> changes(stride);
  for (std::size_t u = 0; u < size; ++u) {
    float* const z = levels + u * stride;
#pragma omp simd
    for (std::size_t v = 0; v < stride; ++v) x[v] = clipped(z[v]) - even_share;
    x[u] = 1 - even_share;
    const Point slope = combine<kRank>(x.data(), points, stride, kRank);
    const Point step = combine<kRank>(slope.data(), inverse[0].data(), kRank, kRank);
    for (std::size_t first = 0; first < stride; first += kLanes)
      std::ranges::copy(combine<kLanes>(step.data(), columns + first, kRank, stride), &changes[first]);
    changes[u] = 0;
    float descent = 0;
    float squares = 0;
#pragma omp simd reduction(+ : descent, squares)
    for (std::size_t i = 0; i < kRank; ++i) {
      descent += slope[i] * step[i];
      squares += step[i] * step[i];
    }
    float length = 1;
    for (int tries = 0; tries < kGramStepTries; ++tries) {
      const float tried = length;
      float rise = tried * squares + 1e-30F;
#pragma omp simd reduction(+ : rise)
      for (std::size_t v = 0; v < stride; ++v)
        rise += (x[v] + even_share - clipped(z[v] - 2 * sigma * tried * changes[v])) * changes[v];
      length = tried * std::min(descent / rise, kLongestGramStep);
      if (!(length < kTrustedShortening * tried)) break;
    }
#pragma omp simd
    for (std::size_t v = 0; v < stride; ++v) z[v] -= 2 * sigma * length * changes[v];
    for (std::size_t v = 0; v < size; ++v) levels[v * stride + u] = z[v];
    for (std::size_t i = 0; i < kRank; ++i)
      columns[i * stride + u] = points[u * kRank + i] -= length * step[i];
  }
}

CLEDIT_VECTORIZED std::int64_t exact_product(const std::int32_t* one, const std::int32_t* other) {
  std::int64_t product = 0;
#pragma omp simd reduction(+ : product)
  for (std::size_t i = 0; i < kRank; ++i) product += std::int64_t{one[i]} * other[i];
  return product;
}

// The rows of a column would share few cache sets if they lay a multiple of 256 apart.
std::size_t stride_for(std::size_t size) {
  const std::size_t padded = (size + kLanes - 1) / kLanes * kLanes;
  return padded % 256 == 0 ? padded + kLanes : padded;
}

}  // namespace

template <class Visit>
void Gram::for_each_slot(Visit visit) const {
  for (std::size_t u = 0; u < vertices_.size(); ++u) {
    for (std::size_t v = 0; v < u; ++v) {
      if (const std::uint32_t slot = slots_[u * stride_ + v]; slot != RowStore::kForbiddenSlot)
        visit(u, v, slot);
    }
  }
}

Gram::Gram(std::span<const Vertex> vertices, RowStore& rows, std::span<const float> start, double unit,
           const Stop& stop)
    : vertices_(vertices.begin(), vertices.end()),
      unit_(unit),
      even_share_(rows.most_clusters() == kNoLimit ? 0 : 1 / static_cast<float>(rows.most_clusters())),
      stride_(stride_for(vertices.size())),
      slots_(vertices.size() * stride_, RowStore::kForbiddenSlot),
      points_(stride_ * kRank),
      columns_(points_.size()),
      levels_(slots_.size(), kForbiddenLevel) {
  const auto scale = static_cast<float>(1 / std::sqrt(unit));
  for (std::size_t u = 0; u < vertices.size() && !stop.reached(); ++u) {
    for (std::size_t v = 0; v < u; ++v) slots_[u * stride_ + v] = rows.slot(vertices[v], vertices[u]);
    for (std::size_t i = 0; i < kRank && !start.empty(); ++i)
      points_[u * kRank + i] = scale * start[vertices[u] * kRank + i];
  }
  mean_ = points_;
  average(1);
}

std::vector<float> Gram::save(Vertex capacity) const {
  std::vector<float> saved(capacity * kRank);
  const auto scale = static_cast<float>(std::sqrt(unit_));
  for (std::size_t at = 0; at < vertices_.size() * kRank; ++at)
    saved[vertices_[at / kRank] * kRank + at % kRank] = scale * points_[at];
  return saved;
}

std::vector<Vertex> Gram::vertices_of(std::span<const float> saved) {
  std::vector<Vertex> vertices;
  for (Vertex v = 0; v < saved.size() / kRank; ++v) {
    if (std::ranges::any_of(saved.subspan(v * kRank, kRank), [](float entry) { return entry != 0; }))
      vertices.push_back(v);
  }
  return vertices;
}

void Gram::add_to(std::span<float> reduced) const {
  for_each_slot([&](std::size_t u, std::size_t v, std::uint32_t slot) {
    float product = 0;
#pragma omp simd reduction(+ : product)
    for (std::size_t i = 0; i < kRank; ++i) product += points_[u * kRank + i] * points_[v * kRank + i];
    reduced[slot] += 2 * product;
  });
}

void Gram::add_exactly(const SemidefiniteVectors& rounded, std::span<std::int64_t> reduced) const {
  for_each_slot([&](std::size_t u, std::size_t v, std::uint32_t slot) {
    reduced[slot] += 2 * exact_product(rounded.of(u).data(), rounded.of(v).data());
  });
}

void Gram::stir(Random& random) {
  for (std::size_t at = 0; at < vertices_.size() * kRank; ++at)
    points_[at] += kGramNoise * static_cast<float>(random.unit() - 0.5);
}

Work Gram::make_pass(std::span<float> levels, float sigma) {
  const std::size_t size = vertices_.size();
  for_each_slot([&](std::size_t u, std::size_t v, std::uint32_t slot) {
    levels_[u * stride_ + v] = levels_[v * stride_ + u] = levels[slot];
  });
  for (std::size_t at = 0; at < size * kRank; ++at) columns_[at % kRank * stride_ + at / kRank] = points_[at];
  const Square inverse =
      inverse_curvature(points_.data(), columns_.data(), stride_, 2 * sigma * kGramResponse);
  step_points(points_.data(), columns_.data(), levels_.data(), size, stride_, inverse, sigma, even_share_);
  for_each_slot(
      [&](std::size_t u, std::size_t v, std::uint32_t slot) { levels[slot] = levels_[u * stride_ + v]; });
  return 8 * size * stride_;
}

void Gram::average(float rate) {
  for (std::size_t at = 0; at < points_.size(); ++at) mean_[at] += rate * (points_[at] - mean_[at]);
  double squares = 0;
  std::array<double, kRank> sums{};
  for (std::size_t at = 0; at < points_.size(); at += kRank) {
#pragma omp simd reduction(+ : squares)
    for (std::size_t i = 0; i < kRank; ++i) {
      squares += points_[at + i] * points_[at + i];
      sums[i] += points_[at + i];
    }
  }
  for (const double sum : sums) squares -= even_share_ * sum * sum;
  loss_ += rate * (squares - loss_);
}

SemidefiniteVectors Gram::rounded(int shift) const {
  SemidefiniteVectors result{kRank, vertices_, {}};
  const double scale = std::sqrt(std::ldexp(unit_, shift));
  for (std::size_t at = 0; at < vertices_.size() * kRank; ++at) {
    const double entry = std::round(scale * mean_[at]);
    result.entries.push_back(
        std::abs(entry) <= SemidefiniteVectors::kLargestEntry ? static_cast<std::int32_t>(entry) : 0);
  }
  return result;
}

}  // namespace cledit::detail
