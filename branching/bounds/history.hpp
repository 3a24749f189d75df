// Tells when a bound has stalled.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace cledit::detail {

// The best level that a bound has had after each of its rounds.
class History {
 public:
  void add(double level) { best_.push_back(best_.empty() ? level : std::max(best_.back(), level)); }
  void clear() { best_.clear(); }
  // The rounds so far still count, but not their levels.
  void forget_levels() { std::fill(best_.begin(), best_.end(), -HUGE_VAL); }

  std::size_t rounds() const { return best_.size(); }
  double best() const { return best_.back(); }
  // Whether there have been more than `window` rounds, and those last ones gained at most `share` of what is
  // left to `goal`, or of the level if that is less.
  bool is_slow(std::size_t window, double share, double goal) const {
    return rounds() > window && !(best() - best_[rounds() - 1 - window] >
                                  share * std::min(std::abs(goal - best()), std::abs(best())));
  }

 private:
  std::vector<double> best_;
};

}  // namespace cledit::detail
