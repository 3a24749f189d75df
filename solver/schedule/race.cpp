#include "solver/schedule/race.hpp"

#include <algorithm>
#include <cmath>
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

// The favourite gets this multiple of the other's work.
CLEDIT_PARAMETER(double, kFavouriteShare, 8.0, 1, 1000);

}  // namespace

// If the gap goes on shrinking by the same factor as in the second half of the work so far.
double Race::Runner::expected_gap(Weight cost, double further_work) const {
  const auto gap = [&](const Mark& mark) {
    return static_cast<double>(std::max<Weight>(cost - mark.bound, 1));
  };
  const auto later = std::partition_point(rises.begin() + 1, rises.end(),
                                          [&](const Mark& mark) { return mark.work <= work / 2; });
  const Mark& earlier = *std::prev(later);
  const double span = std::max({work - std::max(earlier.work, work / 2), 1.0});
  return gap(rises.back()) * std::pow(gap(rises.back()) / gap(earlier), further_work / span);
}

// Some provers pay late and all at once. So there is no favourite until both have raised their bounds twice.
void Race::count(std::size_t runner, Work work, Weight bound, Weight cost) {
  Runner& own = runners_[runner];
  own.work += static_cast<double>(work);
  if (bound > (own.rises.empty() ? 0 : own.rises.back().bound)) own.rises.push_back({own.work, bound});
  const Runner& other = runners_[1 - runner];
  const double horizon = (own.work + other.work) / 2;
  const bool is_favourite = own.rises.size() > 1 && other.rises.size() > 1 &&
                            own.expected_gap(cost, horizon) < other.expected_gap(cost, horizon);
  const double charge = static_cast<double>(work) / (is_favourite ? kFavouriteShare() : 1);
  owed_to_second_ += runner == 0 ? charge : -charge;
}

}  // namespace cledit::detail
