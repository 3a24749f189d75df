// The search for a set that is worth more than its charge, among a few candidates.
//
// If any set is underpriced, one of fewest members is. No part of that is underpriced, so taking a part away
// lowers its excess. Sets that cannot meet this for one member, for two, or for all members so far need not
// be looked at.
#pragma once

#include <span>
#include <vector>

#include "solver/verify/proof_graph.hpp"

namespace cledit::detail::verify {

inline constexpr std::size_t kMostCandidates = 1024;

// Vertices numbered from 0, with weights and charges in the same unit.
struct Candidates {
  struct Toll {
    std::size_t set;
    Exact amount;
  };

  std::vector<Exact> prices;
  std::vector<std::span<const Toll>> tolls;  // Of the odd sets that hold each.
  std::vector<Amount> weights;               // A square matrix, with 0 on its diagonal.
  std::vector<Vertex> members;
  std::size_t largest = kNoLimit;  // Only the sets of so many members count.
};

// Throws Rejection if an underpriced set of fewest members holds the first candidate and lies among them all.
// It may also do so for any other underpriced set.
void refuse_underpriced_sets(const Candidates& candidates);

}  // namespace cledit::detail::verify
