#include "solver/schedule/policy.hpp"

#include <algorithm>
#include <utility>

#include "branching/structure.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

constexpr double kShortestSlice = 1e5;
CLEDIT_PARAMETER(double, kLongestSlice, 4e6, 1e5, 1e9, "the work of a task, once a component has had much");
// The local search goes first for a moment. Then it gets these multiples of the proof's work: while it
// keeps finding solutions, once it has gone quiet, and once it has long been quiet.
constexpr double kWarmUpPerArc = 200.0;
constexpr double kLongestWarmUp = 1e8;
constexpr double kLivelyWithin = 2.5;
constexpr double kQuietWithin = 30.0;
constexpr double kLivelyShare = 0.5;
constexpr double kQuietShare = 0.1;
constexpr double kSilentShare = 0.03;
CLEDIT_PARAMETER(double, kRewardPerArc, 4e5, 0, 1e9, "what the local search earns by lowering the cost");
constexpr double kMostRewardShare = 0.2;
// So that a bound comes soon, it waits for the proof once it has had this multiple of that one's work in all.
// That does not hold under --heuristic, or for a thread that would be idle.
constexpr double kMostLocalShare = 8.0;
// Its gains count once they add up to this share of the gap.
constexpr double kGainCountsFrom = 0.02;
// A remote task for another rank is this share of what each has done so far, within these limits for each of
// its threads.
constexpr double kRemoteTaskShare = 0.03;
constexpr double kShortestRemoteTask = 2e7;
constexpr double kLongestRemoteTask = 5e9;
// An answer takes the first rank about this long, and it has to keep up with all others.
constexpr double kRemoteTaskPerRank = 1e6;
CLEDIT_PARAMETER(double, kHeuristicRemoteTaskFactor, 30.0, 1, 100,
                 "under --heuristic, the factor on the work that is sent to another rank");
// Without a time limit, a component that cannot be searched ends after this much fruitless annealing.
constexpr double kPatiencePerArc = 1e5;

}  // namespace

Policy::Policy(const Graph& graph, const SolveSettings& settings)
    : graph_(graph),
      settings_(settings),
      bounds_first_(settings.fractional && is_large(graph)),
      credit_(std::min(kWarmUpPerArc * static_cast<double>(graph.arc_count()), kLongestWarmUp)) {
  if (settings.heuristic && bounds_first_) credit_ *= kHeuristicShare;
  leeway_ = credit_;
}

// A large graph could spend all its time on the warm-up, and end without a bound.
bool Policy::is_local_search_due(bool has_bound) const {
  return credit_ > 0 && (has_bound || !bounds_first_) && (settings_.heuristic || leeway_ > 0);
}

Work Policy::quota(bool for_local_search) const {
  const double quota = std::clamp(static_cast<double>(work_) / 8, kShortestSlice, kLongestSlice());
  return static_cast<Work>(for_local_search && credit_ > 0
                               ? std::min(quota, credit_ + 10 * static_cast<double>(graph_.arc_count() + 1))
                               : quota);
}

// Short remote tasks multiply the branches quickly, and long ones save messages.
Work Policy::remote_task_quota(bool is_short_of_branches) const {
  const auto ranks = static_cast<double>(settings_.long_run.ranks.size() + 1);
  const double due =
      std::max(kRemoteTaskShare * static_cast<double>(work_) / ranks, kRemoteTaskPerRank * ranks);
  const double quota = std::clamp(due, kShortestRemoteTask, kLongestRemoteTask);
  if (settings_.heuristic) return static_cast<Work>(kHeuristicRemoteTaskFactor() * quota);
  return static_cast<Work>(is_short_of_branches ? std::max(kShortestRemoteTask, quota / 8) : quota);
}

void Policy::resume(Work work, Work improved_at, Weight cost) {
  work_ = work;
  improved_at_ = paid_at_ = improved_at;
  cost_ = cost;
  credit_ = leeway_ = 0;
}

bool Policy::is_out_of_patience() const {
  const bool is_unlimited = !settings_.heuristic && settings_.stop.deadline() == kNever;
  return is_unlimited && static_cast<double>(work_ - improved_at_) >
                             kPatiencePerArc * static_cast<double>(graph_.arc_count());
}

void Policy::count_local_search(Work work, Weight cost) {
  const auto arcs = static_cast<double>(graph_.arc_count());
  const double gain = cost < cost_ ? 1 - static_cast<double>(cost) / static_cast<double>(cost_) : 0;
  unpaid_gain_ += static_cast<double>(std::max<Weight>(cost_ - cost, 0));
  count(work, cost);
  if (unpaid_gain_ > 0 && unpaid_gain_ >= kGainCountsFrom * static_cast<double>(cost - bound_)) {
    paid_at_ = work_;
    unpaid_gain_ = 0;
  }
  leeway_ = std::max(leeway_ - static_cast<double>(work), -kLongestWarmUp * kMostLocalShare);
  credit_ = std::max(credit_ - static_cast<double>(work), -kLongestWarmUp);
  credit_ = std::max(credit_, std::min(credit_ + kRewardPerArc() * gain * arcs,
                                       kMostRewardShare * static_cast<double>(work_)));
}

void Policy::count_proof(Work work, Weight cost, Weight bound) {
  bound_ = bound;
  leeway_ += kMostLocalShare * static_cast<double>(work);
  count(work, cost);
  credit_ += local_search_share() * static_cast<double>(work);
}

void Policy::count(Work work, Weight cost) {
  work_ += work;
  if (cost < std::exchange(cost_, cost)) improved_at_ = work_;
}

double Policy::local_search_share() const {
  if (settings_.heuristic) return kHeuristicShare;
  const double age = static_cast<double>(work_) / static_cast<double>(paid_at_ + 1);
  if (age < kLivelyWithin) return kLivelyShare;
  return age < kQuietWithin ? kQuietShare : kSilentShare;
}

}  // namespace cledit::detail
