#include "branching/tree/region_board.hpp"

#include <algorithm>

namespace cledit::detail {

SolvedRegion conclude_region(Subproblem& region) {
  SolvedRegion solved{0, {}, region.proof(), {}, region.work()};
  region.finish(solved.statistics);
  ++solved.statistics.root.regions;
  solved.bound = std::max<Weight>(region.search().bound(), 0);
  solved.clustering = region.incumbent().clustering();
  return solved;
}

SolvedRegion solve_region(RegionTask task, const Limits& limits, std::uint64_t seed, const ProofLog& proof,
                          StartSearch* start_search) {
  Random random(seed);
  Subproblem region(std::move(task.graph), task.start, task.tolerance, std::move(task.warm_start),
                    {limits, true, task.form, task.is_root, random, proof, start_search});
  region.advance(task.allowance + 1, {});
  return conclude_region(region);
}

bool RegionBoard::has_room() const {
  const std::scoped_lock lock(mutex_);
  return notices_.size() < room_;
}

std::future<SolvedRegion> RegionBoard::post(RegionTask task) {
  const std::scoped_lock lock(mutex_);
  return notices_.emplace_back(Notice{std::move(task)}).result.get_future();
}

std::optional<RegionBoard::Notice> RegionBoard::take() {
  const std::scoped_lock lock(mutex_);
  if (notices_.empty()) return std::nullopt;
  std::optional<Notice> notice(std::move(notices_.front()));
  notices_.pop_front();
  return notice;
}

}  // namespace cledit::detail
