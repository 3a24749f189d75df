// A round of an ascent: each family of conflicts is searched in turn, and then come the passes. On a large
// graph that takes many tasks, so a round keeps its place.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "branching/bounds/separation.hpp"

namespace cledit::detail {

class Round {
 public:
  struct Plan {
    std::span<const std::unique_ptr<Separation>> families;
    bool at_root;
    bool thorough;
    // Gives the pace of the passes for the work that the searches have taken.
    std::function<Ascent::Pace(Work)> pace_after;
  };

  // The round is cut into as many shares as there are `threads` now, whatever team it goes on with.
  Round(Plan plan, unsigned threads) : plan_(std::move(plan)), threads_(threads) {}

  // Goes on for about `quota`, and adds that to `work`. Returns the estimate of the bound if the round ends.
  std::optional<double> advance(Ascent& ascent, Work quota, const Team& team, Random& random,
                                const Stop& stop, Work& work);

 private:
  Work search_part(Ascent& ascent, const Team& team, std::uint64_t seed, const Stop& stop);

  Plan plan_;
  unsigned threads_;
  Share part_;  // Of the first family that is left.
  Work searching_ = 0;
  std::optional<Ascent::Pace> pace_;
};

}  // namespace cledit::detail
