#include "branching/bounds/semidefinite/gram.hpp"

#include <array>
#include <cmath>
#include <utility>

#include "kernel/support/vectorized.hpp"

namespace cledit::detail {
namespace {

constexpr float kGramNoise = 0.01F;

constexpr std::size_t kRank = Gram::kRank;

// Adds twice the product of a point with each point before it to the slot of their pair. `slots` has one for
// each of those.
template <class Entry, class Sum>
[[gnu::always_inline]] inline void add_products(const Entry* points, std::span<const std::uint32_t> slots,
                                                Sum* sums) {
  const Entry* const own = points + slots.size() * kRank;
  for (std::size_t v = 0; v < slots.size(); ++v) {
    Sum product = 0;
#pragma omp simd reduction(+ : product)
    for (std::size_t i = 0; i < kRank; ++i)
      product += static_cast<Sum>(own[i]) * static_cast<Sum>(points[v * kRank + i]);
    if (slots[v] != RowStore::kForbiddenSlot) sums[slots[v]] += 2 * product;
  }
}

CLEDIT_VECTORIZED void add_float_row(const float* points, std::span<const std::uint32_t> slots, float* sums) {
  add_products(points, slots, sums);
}

CLEDIT_VECTORIZED void add_exact_row(const std::int32_t* points, std::span<const std::uint32_t> slots,
                                     std::int64_t* sums) {
  add_products(points, slots, sums);
}

// The rows of a column would share few cache sets if they lay a multiple of 256 apart.
std::size_t stride_for(std::size_t size) {
  const std::size_t padded = (size + kLanes - 1) / kLanes * kLanes;
  return padded % 256 == 0 ? padded + kLanes : padded;
}

}  // namespace

// Visits the slots of each vertex with those before it.
template <class Visit>
void Gram::for_each_row(const Team& team, Visit visit) const {
  team.run([&](Share share) {
    for (std::size_t u = share.index; u < vertices_.size(); u += share.count)
      visit(std::span(slots_).subspan(u * stride_, u));
  });
}

Gram::Gram(std::span<const Vertex> vertices, RowStore& rows, std::span<const float> start, double unit,
           const Stop& stop)
    : vertices_(vertices.begin(), vertices.end()),
      unit_(unit),
      even_share_(rows.most_clusters() == kNoLimit ? 0 : 1 / static_cast<float>(rows.most_clusters())),
      stride_(stride_for(vertices.size())),
      slots_(stride_ * stride_, RowStore::kForbiddenSlot),
      points_(stride_ * kRank) {
  const auto scale = static_cast<float>(1 / std::sqrt(unit));
  for (std::size_t u = 0; u < vertices.size() && !stop.reached(); ++u) {
    visit_fetched(
        u,
        [&](std::size_t v) {
          rows.prefetch({vertices[v], vertices[u]});
        },
        [&](std::size_t v) {
          slots_[u * stride_ + v] = slots_[v * stride_ + u] = rows.slot(vertices[v], vertices[u]);
        });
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

void Gram::add_to(std::span<float> reduced, const Team& team) const {
  for_each_row(team, [&](auto slots) { add_float_row(points_.data(), slots, reduced.data()); });
}

void Gram::add_exactly(const SemidefiniteVectors& rounded, std::span<std::int64_t> reduced,
                       const Team& team) const {
  for_each_row(team, [&](auto slots) { add_exact_row(rounded.entries.data(), slots, reduced.data()); });
}

void Gram::stir(Random& random) {
  for (std::size_t at = 0; at < vertices_.size() * kRank; ++at)
    points_[at] += kGramNoise * static_cast<float>(random.unit() - 0.5);
}

Work Gram::make_pass(std::span<float> levels, float sigma, const Team& team) {
  return pass_.run({vertices_.size(), stride_, slots_, points_, levels, sigma, even_share_}, team);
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
