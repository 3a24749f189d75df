#include "branching/bounds/sparse_separator.hpp"

#include <algorithm>
#include <numeric>

#include "branching/tuning.hpp"

namespace cledit::detail {
namespace {

constexpr float kNegligibleX = 0.005F;
// Looking one pair up takes about as long as reading this many from a row.
constexpr std::size_t kLinksPerLookup = 16;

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
  place_.assign(size, kNoVertex);
  work_ = ascent.slot_count() + 4 * links_.size();
}

void SparseSeparator::take_end(std::size_t index, const Ascent& ascent) {
  const Vertex end = candidates_[index].vertex;
  terms_.push_back({end, 1});
  candidates_[index] = candidates_.back();
  place_[candidates_[index].vertex] = static_cast<Vertex>(index);
  candidates_.pop_back();
  place_[end] = kNoVertex;

  work_ += candidates_.size() + std::min(links(end).size(), kLinksPerLookup * candidates_.size());
  if (links(end).size() <= kLinksPerLookup * candidates_.size()) {
    for (const Link& link : links(end)) {
      if (place_[link.to] != kNoVertex) candidates_[place_[link.to]].gain -= link.x;
    }
    return;
  }
  for (Candidate& candidate : candidates_) {
    const std::size_t at = ascent.find_slot(end, candidate.vertex);
    if (at < ascent.slot_count()) candidate.gain -= ascent.value(at).x;
  }
}

// Uses up the ends that it takes, and returns whether the star is violated.
bool SparseSeparator::grow_star(Vertex centre, const Ascent& ascent, ConflictList<float>& found) {
  for (Candidate& candidate : candidates_) candidate.gain = candidate.x;
  terms_.assign(1, {centre, -1});
  float violation = candidates_.back().gain - 1;
  take_end(candidates_.size() - 1, ascent);
  while (!candidates_.empty() && std::ssize(terms_) <= tuning::kLongestSparseStar) {
    const auto best =
        std::max_element(candidates_.begin(), candidates_.end(),
                         [](const Candidate& a, const Candidate& b) { return a.gain < b.gain; });
    if (best->gain < tuning::kSparseGainOfEnd) break;
    violation += best->gain;
    take_end(static_cast<std::size_t>(best - candidates_.begin()), ascent);
  }
  if (violation < tuning::kSparseViolation) return false;
  found.add(terms_, violation);
  return true;
}

Work SparseSeparator::separate(const Ascent& ascent, Vertex size, Random& random, const Stop& stop,
                               ConflictList<float>& found) {
  if (stop.reached()) return 0;
  load(ascent, size);
  for (Vertex centre = 0; centre < size && (centre % 64 != 0 || !stop.reached()); ++centre) {
    shuffled_.clear();
    std::copy_if(links(centre).begin(), links(centre).end(), std::back_inserter(shuffled_),
                 [](const Link& link) { return link.x >= tuning::kSparseGainOfEnd; });
    random.shuffle(shuffled_);
    while (!shuffled_.empty()) {
      for (; !shuffled_.empty() && std::ssize(candidates_) < tuning::kSparseCandidates;
           shuffled_.pop_back()) {
        const Link& link = shuffled_.back();
        place_[link.to] = static_cast<Vertex>(candidates_.size());
        candidates_.push_back({link.to, link.x, 0});
      }
      for (int failures = 0; candidates_.size() > 1 && failures < 2;) {
        if (!grow_star(centre, ascent, found)) ++failures;
      }
      for (const Candidate& candidate : candidates_) place_[candidate.vertex] = kNoVertex;
      candidates_.clear();
    }
  }
  return work_;
}

}  // namespace cledit::detail
