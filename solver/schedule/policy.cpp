#include "solver/schedule/policy.hpp"

#include <algorithm>
#include <utility>

#include "branching/provers.hpp"
#include "branching/tuning.hpp"

namespace cledit::detail {

Policy::Policy(const Graph& graph, const SolveSettings& settings)
    : graph_(graph),
      settings_(settings),
      bounds_first_(settings.fractional && is_large(graph)),
      credit_(
          std::min(tuning::kWarmUpPerArc * static_cast<double>(graph.arc_count()), tuning::kLongestWarmUp)) {
  if (settings.heuristic && bounds_first_) credit_ *= tuning::kHeuristicShare;
}

// A large graph could spend all its time on the warm-up, and end without a bound.
bool Policy::is_local_search_due(bool has_bound) const {
  return credit_ > 0 && (has_bound || !bounds_first_);
}

Work Policy::quota(bool for_local_search) const {
  const double quota =
      std::clamp(static_cast<double>(work_) / 8, tuning::kShortestSlice, tuning::kLongestSlice);
  return static_cast<Work>(for_local_search && credit_ > 0 ? std::min(quota, credit_ + 1) : quota);
}

// Short remote tasks multiply the branches quickly, and long ones save messages.
Work Policy::remote_task_quota(bool is_short_of_branches) const {
  const auto ranks = static_cast<double>(settings_.long_run.ranks.size() + 1);
  const double due = std::max(tuning::kRemoteTaskShare * static_cast<double>(work_) / ranks,
                              tuning::kRemoteTaskPerRank * ranks);
  const double quota = std::clamp(due, tuning::kShortestRemoteTask, tuning::kLongestRemoteTask);
  if (settings_.heuristic) return static_cast<Work>(tuning::kHeuristicRemoteTaskFactor * quota);
  return static_cast<Work>(is_short_of_branches ? std::max(tuning::kShortestRemoteTask, quota / 8) : quota);
}

void Policy::resume(Work work, Work improved_at, Weight cost) {
  work_ = work;
  improved_at_ = improved_at;
  cost_ = cost;
  credit_ = 0;
}

bool Policy::is_out_of_patience() const {
  const bool is_unlimited =
      !settings_.heuristic && settings_.stop.deadline() == Stop::Clock::time_point::max();
  return is_unlimited && static_cast<double>(work_ - improved_at_) >
                             tuning::kPatiencePerArc * static_cast<double>(graph_.arc_count());
}

void Policy::count_local_search(Work work, Weight cost) {
  count(work, cost);
  credit_ = std::max(credit_ - static_cast<double>(work), -tuning::kLongestWarmUp);
}

void Policy::count_proof(Work work, Weight cost) {
  count(work, cost);
  credit_ += local_search_share() * static_cast<double>(work);
}

void Policy::count(Work work, Weight cost) {
  work_ += work;
  if (cost < std::exchange(cost_, cost)) improved_at_ = work_;
}

double Policy::local_search_share() const {
  if (settings_.heuristic) return tuning::kHeuristicShare;
  const double age = static_cast<double>(work_) / static_cast<double>(improved_at_ + 1);
  if (age < tuning::kLivelyWithin) return is_large(graph_) ? tuning::kSparseShare : tuning::kLivelyShare;
  return age < tuning::kQuietWithin ? tuning::kQuietShare : tuning::kSilentShare;
}

}  // namespace cledit::detail
