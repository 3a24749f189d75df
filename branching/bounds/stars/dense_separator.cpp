#include "branching/bounds/stars/dense_separator.hpp"

#include <algorithm>

#include "branching/bounds/warm_start.hpp"
#include "kernel/support/vectorized.hpp"

namespace cledit::detail {
namespace {

constexpr float kLeastFirstEnd = 0.05F;
constexpr int kLongestStar = 60;
constexpr int kTabuTenure = 3;
constexpr float kStarsPerEnd = 0.03F;
constexpr int kTabuSteps = 20;

constexpr int kIndexBits = 13;
constexpr int kOne = 1 << 10;
constexpr std::int32_t kBarred = 1 << 30;
static_assert(kMostDenseVertices == 1 << kIndexBits);

constexpr Vertex index_of(std::int32_t word) { return static_cast<Vertex>(word) & (kMostDenseVertices - 1); }
constexpr int value_of(std::int32_t word) { return word >> kIndexBits; }
constexpr int fixed_point(float x) { return static_cast<int>(x * (2 * kOne) + 1) / 2; }

// field += by * row. Gives the least and greatest entry that is not barred.
CLEDIT_VECTORIZED void add_row(std::int32_t* field, const std::int32_t* row, const std::int32_t* barred,
                               std::size_t size, int by, std::int32_t& least, std::int32_t& greatest) {
  std::int32_t low = kBarred;
  std::int32_t high = -kBarred;
  for (std::size_t i = 0; i < size / kLanes * kLanes; ++i) {
    const std::int32_t sum = field[i] += by * row[i];
    low = std::min(low, sum + barred[i]);
    high = std::max(high, sum - barred[i]);
  }
  least = low;
  greatest = high;
}

}  // namespace

void DenseSeparator::load(const Ascent& ascent, std::span<const Vertex> vertices,
                          std::span<const Vertex> position) {
  vertices_ = vertices;
  stride_ = (vertices.size() + kLanes - 1) / kLanes * kLanes;
  point_.assign(vertices.size() * stride_, 0);
  for (std::size_t at = 0; at < ascent.slot_count(); ++at) {
    const PairValue value = ascent.value(at);
    if (value.x == 0) continue;
    const std::size_t i = position[value.u];
    const std::size_t j = position[value.v];
    point_[i * stride_ + j] = point_[j * stride_ + i] = fixed_point(value.x) << kIndexBits;
  }
  for (std::size_t i = 0; i < vertices.size(); ++i) point_[i * stride_ + i] = kOne << kIndexBits;
  field_.resize(stride_);
  barred_.resize(stride_);
}

void DenseSeparator::clear() {
  const auto stride = static_cast<std::int32_t>(stride_);
  std::int32_t* field = field_.data();
  for (std::int32_t i = 0; i < stride; ++i) field[i] = i;
  const auto size = static_cast<std::int32_t>(vertices_.size());
  std::int32_t* barred = barred_.data();
  for (std::int32_t i = 0; i < stride; ++i) barred[i] = i < size ? 0 : kBarred;
  terms_.clear();
  violation_ = 0;
}

void DenseSeparator::change(Vertex v, int by) {
  violation_ += by > 0 ? -value_of(field_[v]) : value_of(field_[v]) - kOne;
  barred_[v] = kBarred;
  add_row(field_.data(), &point_[v * stride_], barred_.data(), stride_, by, extremes_.least,
          extremes_.greatest);
  ++changes_;
  const auto term = std::find_if(terms_.begin(), terms_.end(), [v](const Term& t) { return t.vertex == v; });
  if (term == terms_.end()) {
    terms_.push_back({v, by});
  } else if ((term->entry += by) == 0) {
    *term = terms_.back();
    terms_.pop_back();
  }
}

void DenseSeparator::grow_star(Vertex centre, Vertex first_end) {
  clear();
  change(centre, -1);
  change(first_end, 1);
  while (std::ssize(terms_) < kLongestStar &&
         -value_of(extremes_.least) > fixed_point(effort_.least_gain_of_end)) {
    change(index_of(extremes_.least), 1);
  }
}

// A tabu search from the conflict at hand, for the one that is violated most for its length.
void DenseSeparator::search_with_tabu() {
  int best_violation = 0;
  int best_score = 0;
  for (const Term& term : terms_) barred_[term.vertex] = 0;
  add_row(field_.data(), point_.data(), barred_.data(), stride_, 0, extremes_.least, extremes_.greatest);
  tabu_.clear();
  const auto tenure = std::min(static_cast<std::size_t>(kTabuTenure), vertices_.size() - 2);
  for (int step = 0; step < kTabuSteps && std::ssize(terms_) < effort_.longest_conflict; ++step) {
    const bool raise = -value_of(extremes_.least) >= value_of(extremes_.greatest) - kOne;
    const Vertex v = index_of(raise ? extremes_.least : extremes_.greatest);
    if (tabu_.size() >= tenure && tenure > 0) barred_[tabu_[tabu_.size() - tenure]] = 0;
    tabu_.push_back(v);
    change(v, raise ? 1 : -1);
    const int score = terms_.empty() ? 0 : 64 * violation_ / static_cast<int>(terms_.size());
    if (score > best_score && violation_ > fixed_point(effort_.least_violation)) {
      best_score = score;
      best_violation = violation_;
      best_ = terms_;
    }
  }
  emit(best_, best_violation);
}

void DenseSeparator::emit(std::span<const Term> terms, int violation) {
  if (violation <= fixed_point(effort_.least_violation)) return;
  if (std::any_of(terms.begin(), terms.end(),
                  [](const Term& term) { return std::abs(term.entry) > kLargestTabuEntry; }))
    return;
  named_.clear();
  for (const Term& term : terms) named_.push_back({vertices_[term.vertex], term.entry});
  found_.add(named_, static_cast<float>(violation) / kOne);
}

Work DenseSeparator::separate(Effort effort, Share share, Random random, const Stop& stop) {
  effort_ = effort;
  found_.clear();
  changes_ = 0;
  ends_.resize(vertices_.size());
  for (Vertex centre = share.index; centre < vertices_.size(); centre += share.count) {
    if (centre / share.count % 64 == 63 && stop.reached()) break;
    std::size_t ends = 0;
    for (Vertex v = 0; v < vertices_.size(); ++v) {
      ends_[ends] = v;
      ends += static_cast<std::size_t>(v != centre &&
                                       value_of(point_[centre * stride_ + v]) > fixed_point(kLeastFirstEnd));
    }
    const int stars = effort.stars + static_cast<int>(static_cast<float>(ends) * kStarsPerEnd);
    for (int star = 0; star < stars && ends > 0; ++star) {
      std::swap(ends_[random.below(ends)], ends_[ends - 1]);
      grow_star(centre, ends_[--ends]);
      emit(terms_, violation_);
      if (star < effort.tabu_searches) search_with_tabu();
    }
  }
  return changes_ * (20 + stride_ / 8) + point_.size();
}

}  // namespace cledit::detail
