#include "solver/questions/limited.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "branching/structure.hpp"
#include "kernel/system/clock.hpp"

namespace cledit::detail {
namespace {

// The work between inspections starts in proportion to the graph, and doubles. For this size it is a few
// tenths of a second.
constexpr std::size_t kArcsOfAMoment = 1'000'000;
constexpr double kMostSecondsBeforeCheckpoints = 10;

bool keeps_size(const Clusters& clusters, const ClusterLimits& limits) {
  for (Vertex i = 0; i < clusters.count(); ++i) {
    if (clusters[i].size() > limits.largest) return false;
  }
  return true;
}

// With callbacks that see each standing as `shown` changes it.
SolveSettings showing(SolveSettings settings, const std::function<Standing(Standing)>& shown) {
  if (settings.progress)
    settings.progress = [shown, own = settings.progress](const Standing& now) { own(shown(now)); };
  if (settings.moved) {
    settings.moved = [shown, own = settings.moved](const Standing& now, Technique for_cost,
                                                   Technique for_bound) {
      own(shown(now), for_cost, for_bound);
    };
  }
  return settings;
}

struct FreeSolve {
  Outcome outcome;
  Clustering kept;        // The last solution that it has shown within the limits.
  bool is_ended = false;  // By the caller's own inspection.
};

// Where the bounds have no use for the count, the free optimum is the best that they can reach. So the free
// solve then goes on for half of the time. Under any other count it gets a moment, since that often proves a
// small graph.
FreeSolve solve_freely(Instance instance, SolveSettings settings) {
  const ClusterLimits limits = std::exchange(instance.cluster_limits, {});
  const bool is_count_used = bounds_use_count(*instance.graph, limits.most);
  FreeSolve free;
  std::size_t inspected = instance.graph->arc_count() + instance.graph->size();
  settings.inspect = [&, given = settings.inspect, halfway = settings.stop.halved()](const Clustering& best) {
    const Clusters clusters(best);
    inspected = std::min(2 * inspected, kArcsOfAMoment);
    if (!keeps_size(clusters, limits)) return false;
    if (!limits.allows(clusters.count())) {
      const bool has_time = clusters.count() < limits.least || !is_count_used || inspected < kArcsOfAMoment;
      return has_time && !settings.heuristic && !halfway.reached();
    }
    free.kept = best;
    free.is_ended = given && !given(best);
    return !free.is_ended;
  };
  free.outcome = solve_instance(instance, showing(settings, [](Standing now) {
                                  now.cost = kInfinite;
                                  return now;
                                }));
  return free;
}

bool is_answer(const FreeSolve& free, const ClusterLimits& limits, const SolveSettings& settings) {
  const Standing& now = free.outcome.standing;
  const Clusters clusters(free.outcome.clustering);
  return !free.outcome.contradiction.empty() ||
         (limits.allows(clusters.count()) && keeps_size(clusters, limits) &&
          (free.is_ended || now.cost == now.bound || (settings.stop.reached() && !settings.long_run.save) ||
           settings.is_enough(now)));
}

// A checkpoint holds only the solve under the limits. So the free one has to answer before the first is due,
// or it leaves no trace.
Outcome solve_with_checkpoints(const Instance& instance, const SolveSettings& settings) {
  if (settings.long_run.checkpoint == nullptr && settings.long_run.save_every > 0) {
    SolveSettings own = settings;
    own.long_run = {.ranks = settings.long_run.ranks};
    own.progress = nullptr;
    own.moved = nullptr;
    const double seconds = std::min(settings.long_run.save_every, kMostSecondsBeforeCheckpoints);
    own.stop =
        Stop(settings.stop.token(), std::min(settings.stop.halved().deadline(), seconds_now() + seconds));
    FreeSolve free = solve_freely(instance, own);
    if (is_answer(free, instance.cluster_limits, settings)) return std::move(free.outcome);
  }
  return solve_instance(instance, settings);
}

}  // namespace

Outcome solve_limited(const Instance& instance, const SolveSettings& settings) {
  if (settings.long_run.save || settings.long_run.checkpoint != nullptr)
    return solve_with_checkpoints(instance, settings);
  FreeSolve free = solve_freely(instance, settings);
  if (is_answer(free, instance.cluster_limits, settings)) return std::move(free.outcome);

  const Standing before = free.outcome.standing;
  const auto with_free = [before](Standing now) {
    now.bound = std::max(now.bound, before.bound);
    now.nodes += before.nodes;
    return now;
  };
  SolveSettings own = showing(settings, with_free);
  own.is_close_enough = [&](const Standing& now) {
    return now.cost <= before.bound || settings.is_enough(with_free(now));
  };
  own.first_guess = std::move(free.outcome.clustering);
  if (!free.kept.empty()) own.starts.insert(own.starts.begin(), std::move(free.kept));
  Outcome outcome = solve_instance(instance, own);
  if (before.bound > outcome.standing.bound) outcome.proof = free.outcome.proof;
  outcome.standing = with_free(outcome.standing);
  outcome.statistics += free.outcome.statistics;
  return outcome;
}

}  // namespace cledit::detail
