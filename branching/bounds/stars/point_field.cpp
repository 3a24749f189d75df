#include "branching/bounds/stars/point_field.hpp"

#include <algorithm>
#include <numeric>

#include "kernel/support/vectorized.hpp"

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(double, kCellsPerLink, 8.0, 0, 1000,
                 "how many cells of a matrix the tabu search adds in the time of one entry of a list");
// Lists cannot pay where a row of the matrix takes less time than this many links.
constexpr double kFewestLinks = 32;
// So that a matrix takes about as much memory as the packing does at most.
constexpr std::size_t kMostCellsPerLink = 64;
// Lists leave out what is less.
constexpr float kLeastListed = 0.004F;

constexpr std::size_t padded(std::size_t size) { return (size + kLanes - 1) / kLanes * kLanes; }

// words += by * row. Gives the least and the greatest word that is not barred.
CLEDIT_VECTORIZED void add_row(std::int32_t* words, const std::int32_t* row, const std::int32_t* barred,
                               std::size_t size, int by, std::int32_t& least, std::int32_t& greatest) {
  std::int32_t low = INT32_MAX;
  std::int32_t high = INT32_MIN;
  for (std::size_t i = 0; i < size / kLanes * kLanes; ++i) {
    const std::int32_t sum = words[i] += by * row[i];
    low = std::min(low, sum + barred[i]);
    high = std::max(high, sum - barred[i]);
  }
  least = low;
  greatest = high;
}

}  // namespace

// The search mostly visits vertices of many links, so each counts as often as it has links.
void PointField::load(const Ascent& ascent, Vertex size, std::span<const Vertex> position) {
  const auto for_each_link = [&](float least, auto visit) {
    for (std::size_t at = 0; at < ascent.slot_count(); ++at) {
      const auto [u, v, x] = ascent.value(at);
      if (x <= least) continue;
      visit(position[u], Link{position[v], fixed_point(x) << kPlaceBits});
      visit(position[v], Link{position[u], fixed_point(x) << kPlaceBits});
    }
  };
  size_ = size;
  stride_ = padded(size);
  first_.assign(std::size_t{size} + 1, 0);
  const bool can_be_matrix = size <= kMostDenseVertices;
  // Under a count, the search also needs the vertices that the point keeps apart.
  const bool needs_all =
      ascent.rows().most_clusters() != kNoLimit && size * stride_ <= kMostCellsPerLink * ascent.slot_count();
  is_matrix_ = can_be_matrix && (needs_all || size < kCellsPerLink() * kFewestLinks);
  if (!is_matrix_) {
    for_each_link(kLeastListed, [&](Vertex from, Link) { ++first_[from]; });
    const double squares = std::inner_product(first_.begin(), first_.end(), first_.begin(), 0.0);
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    is_matrix_ = can_be_matrix && size * stride_ <= kMostCellsPerLink * first_.back() &&
                 kCellsPerLink() * squares > size * static_cast<double>(first_.back());
  }
  if (is_matrix_) {
    matrix_.assign(size * stride_, 0);
    for_each_link(0, [&](Vertex from, Link link) { matrix_[from * stride_ + link.to] = link.word; });
    for (std::size_t i = 0; i < size; ++i) matrix_[i * stride_ + i] = kOne << kPlaceBits;
    work_ += matrix_.size();
  } else {
    links_.resize(first_.back());
    for_each_link(kLeastListed, [&](Vertex from, Link link) { links_[--first_[from]] = link; });
    places_.assign(size, kNoVertex);
    work_ += 4 * ascent.slot_count() + 4 * links_.size();
  }
  reached_.clear();
  words_.resize(std::min<std::size_t>(stride_, kMostDenseVertices));
  std::iota(words_.begin(), words_.end(), 0);
  barred_.assign(words_.size(), kBarred);
}

void PointField::find_near(Vertex v, int least, std::vector<Vertex>& near) const {
  std::size_t count = 0;
  const auto consider = [&](Vertex other, std::int32_t word) {
    near[count] = other;
    count += static_cast<std::size_t>(other != v && word >> kPlaceBits > least);
  };
  near.resize(is_matrix_ ? size_ : links(v).size());
  if (is_matrix_) {
    for (Vertex other = 0; other < size_; ++other) consider(other, matrix_[v * stride_ + other]);
  } else {
    for (const Link& link : links(v)) consider(link.to, link.word);
  }
  near.resize(count);
}

void PointField::clear() {
  const auto used = static_cast<std::ptrdiff_t>(is_matrix_ ? size_ : reached_.size());
  std::iota(words_.begin(), words_.begin() + used, 0);
  std::fill_n(barred_.begin(), used, is_matrix_ ? 0 : kBarred);
  for (const Vertex v : reached_) places_[v] = kNoVertex;
  reached_.clear();
}

Vertex PointField::place_of(Vertex v) {
  if (is_matrix_) return v;
  if (places_[v] == kNoVertex && reached_.size() < words_.size()) {
    barred_[reached_.size()] = 0;
    places_[v] = static_cast<Vertex>(reached_.size());
    reached_.push_back(v);
  }
  return places_[v];
}

// Once the places have run out, further vertices go unseen.
void PointField::add_links(Vertex v, int by) {
  words_[places_[v]] += by * (kOne << kPlaceBits);
  for (const Link& link : links(v)) {
    if (const Vertex place = place_of(link.to); place != kNoVertex) words_[place] += by * link.word;
  }
  work_ += 2 * links(v).size();
}

void PointField::add(Vertex place, int by) {
  if (!is_matrix_ && by != 0) add_links(reached_[place], by);
  const std::size_t used = is_matrix_ ? stride_ : padded(reached_.size());
  add_row(words_.data(), is_matrix_ ? &matrix_[place * stride_] : barred_.data(), barred_.data(), used,
          is_matrix_ ? by : 0, least_, greatest_);
  work_ += 20 + used / 8;
}

}  // namespace cledit::detail
