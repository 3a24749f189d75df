#include "branching/bounds/stars/star_separation.hpp"

#include <algorithm>

#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

// In a graph up to this size, many short conflicts pay better than a few long ones.
constexpr unsigned kShortTabuGraph = 400;
constexpr int kShortTabuConflict = 8;
constexpr float kShortTabuViolation = 0.01F;
CLEDIT_PARAMETER(int, kRootStars, 4, 1, 50, "the stars that a round at the root grows from each vertex");
constexpr int kNodeStars = 4;
CLEDIT_PARAMETER(int, kRootTabuSearches, 6, 0, 50,
                 "the tabu searches from each vertex in a round at the root, once stars are slow");
CLEDIT_PARAMETER(int, kNodeTabuSearches, 2, 0, 50,
                 "the tabu searches from each vertex in a round below the root");
constexpr int kSemidefiniteStars = 3;
constexpr int kSemidefiniteTabuSearches = 3;
constexpr int kSemidefiniteTabuConflict = 7;
constexpr float kSemidefiniteViolation = 0.008F;
constexpr float kSemidefiniteGainOfEnd = 0.055F;

}  // namespace

bool TabuStars::escalate() {
  const std::size_t size = graph_.vertices().size();
  if (!waits_ ||
      static_cast<double>(2 * graph_.edges().size()) < least_density_ * static_cast<double>(size * size))
    return false;
  waits_ = false;
  reload();
  return true;
}

void TabuStars::reload() {
  if (waits_) return;
  position_.resize(graph_.capacity());
  for (Vertex i = 0; i < graph_.vertices().size(); ++i) position_[graph_.vertices()[i]] = i;
}

Work TabuStars::separate(Ascent& ascent, const Search& search) {
  if (waits_) return 0;
  TabuSeparator::Effort effort{kNodeStars, kNodeTabuSearches()};
  if (search.at_root) effort = {kRootStars(), 0};
  if (search.at_root && search.thorough)
    effort = {std::max(kRootStars(), kRootTabuSearches()), kRootTabuSearches()};
  if (graph_.capacity() <= kShortTabuGraph) {
    effort.longest_conflict = kShortTabuConflict;
    effort.least_violation = kShortTabuViolation;
  }
  if (ascent.has_semidefinite())
    effort = {kSemidefiniteStars, kSemidefiniteTabuSearches, kSemidefiniteTabuConflict,
              kSemidefiniteViolation, kSemidefiniteGainOfEnd};
  return separate_in_shares(separators_, search, ascent,
                            [&](TabuSeparator& separator, Share share, Random random) {
                              if (search.part.index == 0)
                                separator.load(ascent, graph_.vertices(), position_);
                              return separator.separate(effort, share, random, search.stop);
                            });
}

Work SparseStars::separate(Ascent& ascent, const Search& search) {
  if (waits_) return 0;
  return separate_in_shares(separators_, search, ascent,
                            [&](SparseSeparator& separator, Share share, Random random) {
                              if (search.part.index == 0) separator.load(ascent, capacity_);
                              return separator.separate(!search.thorough, share, random, search.stop);
                            });
}

}  // namespace cledit::detail
