// Separation is the search for conflicts that the fractional point violates.
#pragma once

#include <atomic>
#include <vector>

#include "branching/bounds/ascent.hpp"

namespace cledit::detail {

// Gives each thread a separator and a share of the search, as `separate(separator, share, random)`, and adds
// what they found() to the ascent. Returns the work of them all.
template <class Separator, class Separate>
Work separate_in_shares(std::vector<Separator>& separators, const Team& team, std::uint64_t seed,
                        Ascent& ascent, Separate separate) {
  separators.resize(team.size);
  std::atomic<Work> work = 0;
  team.run(
      [&](Share share) { work += separate(separators[share.index], share, Random(seed + share.index)); });
  for (const Separator& separator : separators) ascent.add(separator.found());
  return work;
}

}  // namespace cledit::detail
