#include "solver/schedule/race.hpp"

#include <algorithm>
#include <cmath>

namespace cledit::detail {
namespace {

// The favourite gets this multiple of the other's work, times the ratio of their expected gaps up to this.
constexpr double kFavouriteShare = 8.0;
constexpr double kGreatestLead = 4.0;
// A runner that is unlikely to close this share of its gap yields to one that has yet to pay.
constexpr double kHopelessBelow = 0.2;

}  // namespace

// If the gap goes on shrinking by the same factor as in the second half of the work so far.
double Race::Runner::expected_gap(Weight cost, double further_work) const {
  const auto gap = [&](const Mark& mark) {
    return static_cast<double>(std::max<Weight>(cost - mark.bound, 1));
  };
  const auto later = std::partition_point(rises.begin() + 1, rises.end(),
                                          [&](const Mark& mark) { return mark.work <= work / 2; });
  const Mark& earlier = *std::prev(later);
  const double span = std::max(work / 2, 1.0);
  return gap(rises.back()) * std::pow(gap(rises.back()) / gap(earlier), further_work / span);
}

// The second runner may pay late and all at once, so nothing is expected of it until it has raised its bound
// twice.
double Race::odds(const Runner& own, const Runner& other, Weight cost) {
  if (!other.has_paid()) return 1;
  const double horizon = (own.work + other.work) / 2;
  const double to_beat = other.expected_gap(cost, horizon);
  if (!own.has_paid())
    return to_beat > (1 - kHopelessBelow) * other.expected_gap(cost, 0) ? kFavouriteShare : 1;
  const double lead = to_beat / std::max(own.expected_gap(cost, horizon), 1.0);
  return lead > 1 ? kFavouriteShare * std::min(lead, kGreatestLead) : 1;
}

void Race::count(std::size_t runner, Work work, Weight bound, Weight cost) {
  Runner& own = runners_[runner];
  own.work += static_cast<double>(work);
  if (bound > (own.rises.empty() ? 0 : own.rises.back().bound)) own.rises.push_back({own.work, bound});
  const double charge = static_cast<double>(work) / odds(own, runners_[1 - runner], cost);
  owed_to_second_ += runner == 0 ? charge : -charge;
}

}  // namespace cledit::detail
