#include "solver/questions/limited.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "branching/structure.hpp"
#include "kernel/system/clock.hpp"

namespace cledit::detail {
namespace {

// A few tenths of a second, which often prove a small graph.
constexpr Work kWorkOfAMoment = 100'000'000;
// A repair may take this part of the work that the free solve has had.
constexpr Work kFreeWorkPerRepair = 8;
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

bool is_answered(const SolveSettings& settings, const Standing& now) {
  return now.cost <= now.bound || settings.is_enough(now);
}

// The solve without the limits. It keeps the best solution within them that it comes across.
class FreeSolve {
 public:
  FreeSolve(const Instance& instance, const SolveSettings& settings)
      : instance_(instance), settings_(settings), halfway_(settings.stop.halved()) {
    Instance free = instance;
    free.cluster_limits = {};
    SolveSettings own = showing(settings, [this](Standing now) {
      now.cost = kept_cost_;
      return now;
    });
    own.inspect = [this](const Inspection& seen) { return goes_on(seen); };
    own.is_close_enough = [this](const Standing& now) {
      return settings_.is_enough(now) || is_answered(settings_, {kept_cost_, now.bound});
    };
    // A checkpoint holds only the solve under the limits, so that one has to start before the first is due.
    if (settings.long_run.save || settings.long_run.checkpoint != nullptr) {
      const double seconds = std::min(settings.long_run.save_every, kMostSecondsBeforeCheckpoints);
      own.stop = halfway_ =
          Stop(settings.stop.token(), std::min(halfway_.deadline(), seconds_now() + seconds));
      own.long_run = {.ranks = settings.long_run.ranks};
    }
    outcome_ = solve_instance(free, own);
    if (keeps_limits(outcome_.clustering)) keep(outcome_.clustering, outcome_.standing.cost);
  }

  Outcome& outcome() { return outcome_; }

  // Whether the solve under the limits is needless.
  bool is_answer() const {
    const Standing& now = outcome_.standing;
    return !outcome_.contradiction.empty() ||
           (now.cost == kept_cost_ && keeps_limits(outcome_.clustering) &&
            (is_ended_ || settings_.stop.reached() || is_answered(settings_, now)));
  }

  // The standing of a solve under the limits, with what this one has reached.
  Standing added_to(Standing now) const {
    now.cost = std::min(now.cost, kept_cost_);
    now.bound = std::max(now.bound, outcome_.standing.bound);
    now.nodes += outcome_.standing.nodes;
    return now;
  }

  // For a solve under the limits that goes on from `guess`, and from the solution that was kept.
  SolveSettings going_on_from(const Clustering& guess, SolveSettings settings) const {
    settings.first_guess = guess;
    if (!kept_.empty()) settings.starts.insert(settings.starts.begin(), kept_);
    return settings;
  }

 private:
  bool keeps_limits(const Clustering& clustering) const {
    const Clusters clusters(clustering);
    return instance_.cluster_limits.allows(clusters.count()) &&
           keeps_size(clusters, instance_.cluster_limits);
  }

  void keep(const Clustering& clustering, Weight cost) {
    if (cost == kInfinite || cost > kept_cost_) return;
    kept_ = clustering;
    kept_cost_ = cost;
  }

  // If more clusters are wanted, or the bounds have no use for the count, the free optimum is the best bound
  // in reach. So this solve then goes on for half of the time, although its solution breaks the count.
  bool goes_on(const Inspection& seen) {
    const ClusterLimits& limits = instance_.cluster_limits;
    if (keeps_limits(seen.best)) {
      keep(seen.best, seen.standing.cost);
      is_ended_ = settings_.inspect && !settings_.inspect(seen);
      return !is_ended_;
    }
    if (!limits.has_count() || settings_.heuristic || halfway_.reached()) return false;
    if (seen.work < kWorkOfAMoment) return true;
    if (Clusters(seen.best).count() > limits.most && bounds_use_count(*instance_.graph, limits.most))
      return false;
    repair(seen);
    return true;
  }

  // The heuristics bring a solution within the count, so that a stop at any time has a good one. The other
  // threads wait meanwhile.
  void repair(const Inspection& seen) {
    SolveSettings own;
    own.stop = halfway_;
    own.seed = settings_.seed + seen.work;
    own.heuristic = true;
    own.memory = settings_.memory / 4;
    own.inspect = [&](const Inspection& now) {
      return kFreeWorkPerRepair * settings_.threads * now.work < seen.work;
    };
    const Outcome repaired = solve_instance(instance_, going_on_from(seen.best, own));
    keep(repaired.clustering, repaired.standing.cost);
    if (settings_.moved)
      settings_.moved({kept_cost_, seen.standing.bound, seen.standing.nodes}, Technique::kAnnealing,
                      Technique::kAnnealing);
  }

  const Instance& instance_;
  const SolveSettings& settings_;
  Stop halfway_;  // Or sooner, if checkpoints wait.
  Outcome outcome_;
  Clustering kept_;
  Weight kept_cost_ = kInfinite;
  bool is_ended_ = false;  // By the caller's own inspection.
};

}  // namespace

// A checkpoint is read in any case, since that of another problem has to be refused.
Outcome solve_limited(const Instance& instance, const SolveSettings& settings) {
  FreeSolve free(instance, settings);
  if (free.is_answer() && settings.long_run.checkpoint == nullptr) return std::move(free.outcome());

  SolveSettings own = showing(settings, [&](const Standing& now) { return free.added_to(now); });
  own.is_close_enough = [&](const Standing& now) { return is_answered(settings, free.added_to(now)); };
  Outcome outcome = solve_instance(instance, free.going_on_from(free.outcome().clustering, own));
  if (free.outcome().standing.bound > outcome.standing.bound) outcome.proof = free.outcome().proof;
  const Standing both = free.added_to(outcome.standing);
  outcome.standing = {outcome.standing.cost, both.bound, both.nodes, both.seconds_left};
  outcome.statistics += free.outcome().statistics;
  return outcome;
}

}  // namespace cledit::detail
