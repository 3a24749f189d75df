#include "solver/schedule/allocator.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <utility>

#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(double, kHeuristicsShare, 0.05, 0.001, 1,
                 "the least share of the work for all heuristics together");
CLEDIT_PARAMETER(double, kBoundShare, 0.05, 0.001, 1, "the least share of the work for each bound");
CLEDIT_PARAMETER(
    double, kClaimOfBound, 0.4, 0, 10,
    "the halvings of the gap that any bound is trusted with, since a bound may pay late and all at once");
// That trust halves this often for each doubling by which the gap that a bound heads for exceeds the best.
constexpr double kDistrustPerLag = 2;
// Better solutions come seldom, so they are averaged over this many doublings of the work.
constexpr int kDoublingsOfCost = 2;
// Under --heuristic, the least shares of the heuristics and of each bound are multiplied by these.
constexpr double kHeuristicsFactor = 8;
constexpr double kBoundFactor = 0.3;

}  // namespace

std::vector<std::size_t> Allocator::order() const {
  const auto turn = [&](std::size_t subsolver) {
    const Account& own = accounts_[subsolver];
    return own.is_active ? own.turn : own.now.work == 0 && own.terms.goes_first ? -HUGE_VAL : clock_;
  };
  std::vector<std::size_t> order(accounts_.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::ranges::sort(order, {}, [&](std::size_t subsolver) { return std::pair(turn(subsolver), subsolver); });
  return order;
}

// How often the subsolver would halve the gap with as much work again as the component has had. Each doubling
// of its own work is expected to shrink a gap by the same factor as the last one did.
double Allocator::claim_of(const Account& account, Weight cost, Weight bound) const {
  const auto halvings = [](Weight from, Weight to) {
    return std::log2(static_cast<double>(std::max<Weight>(from, 1)) /
                     static_cast<double>(std::max<Weight>(to, 1)));
  };
  const Mark& now = account.now;
  const auto mark_at = [&](double work) {
    const auto later = std::ranges::upper_bound(account.gains, work, {}, &Mark::work);
    return later == account.gains.begin() ? Mark() : *std::prev(later);
  };
  const Mark halfway = mark_at(now.work / 2);
  const double doublings = std::log2(1 + work_ / now.work);
  const Weight cost_gain = now.cost_gain - mark_at(std::ldexp(now.work, -kDoublingsOfCost)).cost_gain;
  const double by_cost = doublings / kDoublingsOfCost * halvings(cost + cost_gain - bound, cost - bound);
  if (!account.terms.is_bound || heuristic_) return by_cost;

  const double lead =
      doublings * halvings(cost - std::max(halfway.bound, account.first_bound.bound), cost - now.bound) -
      halvings(cost - now.bound, cost - bound);
  const double trust = halfway.bound > 0 ? std::exp2(kDistrustPerLag * std::min(lead, 0.0)) : 1;
  return by_cost + kClaimOfBound() * account.appetite * trust + std::max(lead, 0.0);
}

double Allocator::share_of(const Account& account, Weight cost, Weight bound) const {
  double appetites = 0;
  double bounds = 0;
  double claims = 0;
  for (const Account& other : accounts_) {
    if (!other.is_active) continue;
    appetites += other.terms.is_bound ? 0 : other.appetite;
    bounds += other.terms.is_bound ? 1 : 0;
    claims += claim_of(other, cost, bound);
  }
  const double for_heuristics = appetites > 0 ? kHeuristicsShare() * (heuristic_ ? kHeuristicsFactor : 1) : 0;
  const double for_bound = kBoundShare() * (heuristic_ ? kBoundFactor : 1);
  const double least = account.terms.is_bound ? for_bound : for_heuristics * account.appetite / appetites;
  const double all_least = for_heuristics + bounds * for_bound;
  return claims > 0 ? (least + claim_of(account, cost, bound) / claims) / (all_least + 1) : least / all_least;
}

void Allocator::count(std::size_t subsolver, const Report& report, Weight cost, Weight bound) {
  Account& own = accounts_[subsolver];
  assert(own.terms.is_bound || report.bound == 0);
  if (!own.is_active) own.turn = clock_;
  // A bound that starts late has to catch up on the others too.
  if (report.work > 0 && own.terms.head_start > 0)
    own.turn -= std::exchange(own.terms.head_start, 0) + (own.terms.is_bound ? 2 * work_ : 0);
  const auto work = static_cast<double>(report.work + 1);
  const bool has_gained = report.cost_gain > 0 || report.bound > own.now.bound;
  work_ += work;
  own.now = {own.now.work + work, own.now.cost_gain + report.cost_gain,
             std::max(own.now.bound, report.bound)};
  if (has_gained) own.gains.push_back(own.now);
  if (own.first_bound.bound == 0) own.first_bound = own.now;
  own.appetite = report.appetite;
  own.is_active = report.appetite > 0;
  if (!own.is_active) return;
  double least = own.turn;
  for (const Account& other : accounts_) least = other.is_active ? std::min(least, other.turn) : least;
  clock_ = std::max(clock_, least);
  own.turn += work / share_of(own, cost, bound);
}

}  // namespace cledit::detail
