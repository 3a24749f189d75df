#include "branching/bounds/stars/sparse_separator.hpp"

#include <algorithm>
#include <bit>
#include <iterator>
#include <numeric>
#include <utility>

#include "branching/bounds/separation.hpp"

namespace cledit::detail {
namespace {

constexpr int kSparseCandidates = 32;
// With this many links at an average vertex, violated stars are plenty, and a cheap choice among few is best.
constexpr unsigned kCrowdedLinks = 500;
constexpr int kCrowdedCandidates = 4;
constexpr float kSparseGainOfEnd = 0.04F;
constexpr float kSparseViolation = 0.1F;
// An end that adds much less than the others did makes a star that is soon displaced.
constexpr float kSparseGainOfMean = 0.75F;
// Where a centre yields many short stars, which take little memory, its neighbours are dealt again.
constexpr int kSparseDeals = 3;
constexpr float kSparseStarsPerLink = 0.1F;

constexpr float kNegligibleX = 0.005F;
constexpr std::size_t kSketchCellsPerLink = 6;
constexpr float kLevels = 255;

constexpr unsigned tag_of(Vertex v) { return (v * 0x9E3779B1U) >> 24; }

}  // namespace

void SparseSeparator::load(const Ascent& ascent, Vertex size) {
  const auto for_each_link = [&](auto visit) {
    for (std::size_t at = 0; at < ascent.slot_count(); ++at) {
      const PairValue value = ascent.value(at);
      if (value.x < kNegligibleX) continue;
      visit(value.u, Link{value.v, value.x});
      visit(value.v, Link{value.u, value.x});
    }
  };
  first_.assign(std::size_t{size} + 1, 0);
  for_each_link([&](Vertex from, Link) { ++first_[from]; });
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  links_.resize(first_.back());
  for_each_link([&](Vertex from, Link link) { links_[--first_[from]] = link; });

  first_cell_.assign(1, 0);
  for (Vertex v = 0; v < size; ++v)
    first_cell_.push_back(first_cell_.back() +
                          std::bit_ceil(std::min<std::size_t>(kSketchCellsPerLink * links(v).size(), size)));
  sketch_.assign(first_cell_.back(), {});
  for (Vertex v = 0; v < size; ++v) {
    const std::span<Cell> row = sketch(v);
    for (const Link& link : links(v)) {
      Cell& cell = row[link.to & (row.size() - 1)];
      const auto level = static_cast<std::uint8_t>(link.x * kLevels);
      if (level > cell.level) cell = {static_cast<std::uint8_t>(tag_of(link.to)), level};
    }
  }
  work_ = ascent.slot_count() + 6 * links_.size();
}

void SparseSeparator::take_end(std::size_t index) {
  const Vertex end = candidates_[index].vertex;
  terms_.push_back({end, 1});
  candidates_[index] = candidates_.back();
  candidates_.pop_back();
  work_ += 10 + candidates_.size();
  const std::span<const Cell> row = sketch(end);
  for (Candidate& candidate : candidates_) {
    const Cell cell = row[candidate.vertex & (row.size() - 1)];
    candidate.gain -=
        static_cast<float>(cell.level * int{cell.tag == tag_of(candidate.vertex)}) * (1 / kLevels);
  }
}

// Uses up the ends that it takes, and returns whether the star is violated.
bool SparseSeparator::grow_star(Vertex centre) {
  for (Candidate& candidate : candidates_) candidate.gain = candidate.x;
  terms_.assign(1, {centre, -1});
  float violation = candidates_.back().gain - 1;
  take_end(candidates_.size() - 1);
  while (!candidates_.empty() && std::ssize(terms_) <= kLongestSparseStar) {
    const auto best =
        std::max_element(candidates_.begin(), candidates_.end(),
                         [](const Candidate& a, const Candidate& b) { return a.gain < b.gain; });
    const float mean_gain = (violation + 1) / static_cast<float>(terms_.size() - 1);
    if (best->gain < std::max(kSparseGainOfEnd, (is_picky_ ? kSparseGainOfMean * mean_gain : 0))) break;
    violation += best->gain;
    take_end(static_cast<std::size_t>(best - candidates_.begin()));
  }
  if (violation < kSparseViolation) return false;
  found_.add(terms_, violation);
  return true;
}

void SparseSeparator::deal_stars(Vertex centre) {
  const bool is_crowded = links_.size() > kCrowdedLinks * first_.size();
  const int hand = is_crowded ? kCrowdedCandidates : kSparseCandidates;
  for (auto next = shuffled_.begin(); next != shuffled_.end();) {
    candidates_.clear();
    for (; next != shuffled_.end() && std::ssize(candidates_) < hand; ++next)
      candidates_.push_back({next->to, next->x, 0});
    for (int failures = 0; candidates_.size() > 1 && failures < 2;) {
      if (!grow_star(centre)) ++failures;
    }
  }
}

Work SparseSeparator::separate(bool is_picky, Share share, Random random, const Stop& stop) {
  found_.clear();
  is_picky_ = is_picky;
  const std::size_t size = first_.size() - 1;
  for (Vertex centre = share.index; centre < size && (centre / share.count % 64 != 0 || !stop.reached());
       centre += share.count) {
    shuffled_.clear();
    std::copy_if(links(centre).begin(), links(centre).end(), std::back_inserter(shuffled_),
                 [](const Link& link) { return link.x >= kSparseGainOfEnd; });
    const float plenty = kSparseStarsPerLink * static_cast<float>(shuffled_.size());
    for (int deal = 0; deal < kSparseDeals; ++deal) {
      const std::size_t before = found_.size();
      random.shuffle(shuffled_);
      deal_stars(centre);
      if (static_cast<float>(found_.size() - before) <= plenty) break;
    }
  }
  return std::exchange(work_, 0);
}

}  // namespace cledit::detail
