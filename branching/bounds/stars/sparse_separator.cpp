#include "branching/bounds/stars/sparse_separator.hpp"

#include <algorithm>
#include <bit>
#include <iterator>
#include <numeric>
#include <utility>

#include "branching/bounds/separation.hpp"

namespace cledit::detail {
namespace {

// The neighbours of a centre are dealt into hands, and no star is longer than its hand. A violated star needs
// ends whose x add up to more than 1, so the x of a hand add up to about this, within the limits.
constexpr float kSumOfHand = 8;
constexpr float kLeastHand = 28;
// A star of k ends bounds (k - 1) / k of its edges, and takes memory for k^2 / 2 pairs.
constexpr float kLargestHand = 64;
// With this many links at an average vertex, violated stars are plenty, and a cheap choice among few is best.
constexpr unsigned kCrowdedLinks = 500;
constexpr float kCrowdedHand = 4;
// An end must add at least this, divided by the size of the hand.
constexpr float kSumOfLeastGains = 1.28F;
constexpr float kSparseGainOfEnd = kSumOfLeastGains / kLargestHand;
constexpr float kSparseViolation = 0.1F;
// An end that adds much less than the others did makes a star that is soon displaced. These are its least
// shares of their mean, while the search is picky and afterwards.
constexpr float kPickyGainOfMean = 0.7F;
constexpr float kSparseGainOfMean = 0.2F;
// The mean falls as a star grows, so a candidate stays while it has this share of the least gain.
constexpr float kCandidateStays = 0.6F;
// Where a centre yields many short stars, which take little memory, its neighbours are dealt again.
constexpr int kSparseDeals = 3;
constexpr float kSparseStarsPerLink = 0.1F;

constexpr float kNegligibleX = 0.005F;
constexpr std::size_t kSketchCellsPerLink = 6;
constexpr float kLevels = 255;

constexpr std::uint8_t tag_of(Vertex v) { return static_cast<std::uint8_t>((v * 0x9E3779B1U) >> 24); }
constexpr std::uint8_t level_of(float x) {
  return static_cast<std::uint8_t>(static_cast<int>(2 * kLevels * x + 1) / 2);
}

}  // namespace

void SparseSeparator::load(const Ascent& ascent, Vertex size) {
  const auto for_each_link = [&](auto visit) {
    for (std::size_t at = 0; at < ascent.slot_count(); ++at) {
      const PairValue value = ascent.value(at);
      if (!(value.x >= kNegligibleX)) continue;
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
      const std::uint8_t level = level_of(link.x);
      if (level > cell.level) cell = {tag_of(link.to), level};
    }
  }
  work_ = ascent.slot_count() + 6 * links_.size();
}

// Marks the end as used in the hand. Drops the candidates whose gain falls below `least`, and puts the best
// of the others last.
void SparseSeparator::take_last_candidate(float least) {
  Link& end = hand_[candidates_.back().place];
  candidates_.pop_back();
  terms_.push_back({end.to, 1});
  end.x = 0;
  work_ += 20 + 2 * candidates_.size();
  const std::span<const Cell> row = sketch(end.to);
  // In a loop of their own, the reads of the row wait for memory side by side.
  for (Candidate& candidate : candidates_) {
    const Cell cell = row[candidate.vertex & (row.size() - 1)];
    candidate.gain = static_cast<std::int16_t>(candidate.gain - cell.level * int{cell.tag == candidate.tag});
  }
  std::size_t kept = 0;
  std::uint64_t best = 0;
  for (const Candidate candidate : candidates_) {
    const bool stays = candidate.gain >= static_cast<int>(least * kLevels);
    best = std::max(best, stays ? static_cast<std::uint64_t>(candidate.gain) << 32 | kept : 0);
    candidates_[kept] = candidate;
    kept += static_cast<std::size_t>(stays);
  }
  candidates_.resize(kept);
  if (kept > 0) std::swap(candidates_[static_cast<std::uint32_t>(best)], candidates_.back());
}

// Uses up the ends that it takes, and returns whether the star is violated.
bool SparseSeparator::grow_star(Vertex centre, float least_gain) {
  candidates_.clear();
  for (const Link& link : hand_) {
    candidates_.push_back(
        {link.to, level_of(link.x), tag_of(link.to), static_cast<std::uint8_t>(candidates_.size())});
  }
  terms_.assign(1, {centre, -1});
  float sum = 0;
  float least = 0;
  while (!candidates_.empty()) {
    const float gain = static_cast<float>(candidates_.back().gain) / kLevels;
    if (gain < least) break;
    sum += gain;
    least = std::max(least_gain, (is_picky_ ? kPickyGainOfMean : kSparseGainOfMean) * sum /
                                     static_cast<float>(terms_.size()));
    take_last_candidate(std::max(least_gain, kCandidateStays * least));
  }
  std::erase_if(hand_, [](const Link& link) { return link.x == 0; });
  if (sum - 1 < kSparseViolation) return false;
  found_.add(terms_, sum - 1);
  return true;
}

void SparseSeparator::deal_stars(Vertex centre) {
  const bool is_crowded = links_.size() > kCrowdedLinks * first_.size();
  float sum = kSparseGainOfEnd;
  for (const Link& link : shuffled_) sum += link.x;
  const float wanted =
      std::clamp(kSumOfHand * static_cast<float>(shuffled_.size()) / sum, kLeastHand, kLargestHand);
  const auto most = static_cast<std::size_t>(is_crowded ? kCrowdedHand : wanted);
  const auto hands = static_cast<unsigned>((shuffled_.size() + most - 1) / most);
  for (Share share{0, hands}; share.index < hands; ++share.index) {
    const std::span<const Link> hand = share.of(shuffled_);
    hand_.assign(hand.begin(), hand.end());
    for (int failures = 0; hand_.size() > 1 && failures < 2;) {
      if (!grow_star(centre, kSumOfLeastGains / wanted)) ++failures;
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
