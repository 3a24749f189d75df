#include "solver/far_pairs/attempts.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "kernel/techniques/ledger.hpp"
#include "solver/far_pairs/capped_graph.hpp"
#include "solver/far_pairs/group_pairs.hpp"
#include "solver/questions/limited.hpp"

namespace cledit::detail {
namespace {

// Single moves find most of the pairs that matter, for far less than an attempt.
constexpr int kDescentsOfARepair = 3;

Outcome solve_listed(const Instance& instance, const SolveSettings& settings) {
  return instance.cluster_limits.is_free() ? solve_instance(instance, settings)
                                           : solve_limited(instance, settings);
}

class Attempts {
 public:
  Attempts(const Instance& instance, Weight cap, const SolveSettings& settings, Meter& meter)
      : instance_(instance),
        cap_(cap),
        settings_(settings),
        meter_(meter),
        far_(instance, cap, meter),
        groups_(instance, meter),
        input_(apply_constraints(listed())) {
    best_.standing.cost = kInfinite;
  }

  Outcome run() {
    if (input_.contradiction.empty()) offer(Clustering(input_.inseparable));
    if (input_.contradiction.empty() && !is_counted()) offer(descend({}));
    for (const Clustering& start : settings_.starts) {
      if (input_.contradiction.empty()) offer(start);
    }
    for (bool goes_on = true; goes_on;) goes_on = solve_attempt() && !is_answered();
    // The attempts went on from their own best, but the ties belong to the starts.
    for (Clustering start : settings_.starts) {
      if (best_.standing.cost == kInfinite) break;
      list_for(start);
      offer(keep_start_on_ties(input_, best_.clustering, start));
    }
    return std::move(best_);
  }

  // What is known so far.
  Instance listed() const {
    Instance listed = instance_;
    listed.graph = far_.graph();
    listed.groups = {};
    listed.weigh_unlisted = nullptr;
    listed.apart.insert(listed.apart.end(), groups_.pairs().begin(), groups_.pairs().end());
    return listed;
  }

 private:
  bool is_counted() const { return instance_.cluster_limits.has_count(); }

  // A contradiction is for an attempt to prove, which takes no time.
  bool is_answered() const {
    const Standing& now = best_.standing;
    if (!input_.contradiction.empty()) return false;
    return now.cost == now.bound || best_.out_of_memory || settings_.stop.reached() ||
           settings_.is_enough(now);
  }

  // An attempt's own cost may be below the true one, so only its bound is shown.
  Standing shown(const Standing& attempt) const {
    return {best_.standing.cost, std::max(best_.standing.bound, attempt.bound),
            best_.standing.nodes + attempt.nodes, attempt.seconds_left};
  }

  // Returns whether it lacked a pair.
  bool solve_attempt() {
    const Instance attempt = listed();
    const std::size_t listings = listings_;
    SolveSettings own = settings_;
    // Each second attempt may go on twice as long without a pair, so that their bounds get their share.
    int patience = attempts_++ / 2;
    const auto inspect = [&](const Inspection& seen) {
      offer(seen.best);
      return patience-- > 0 || listings_ == listings;
    };
    if (!is_counted()) own.inspect = inspect;
    if (!best_.clustering.empty()) own.starts = {best_.clustering};
    if (own.progress) own.progress = [this](const Standing& now) { settings_.progress(shown(now)); };
    if (own.moved) {
      own.moved = [this](const Standing& now, Technique for_cost, Technique for_bound) {
        settings_.moved(shown(now), for_cost, for_bound);
      };
    }
    Outcome outcome = solve_listed(attempt, own);
    if (outcome.standing.cost < kInfinite) offer(outcome.clustering);
    best_.statistics += outcome.statistics;
    best_.out_of_memory = outcome.out_of_memory;
    best_.kernel_vertices = outcome.kernel_vertices;
    best_.kernel_edges = outcome.kernel_edges;
    best_.contradiction = outcome.contradiction;
    if (outcome.standing.bound >= best_.standing.bound) keep_proof(attempt, outcome.proof);
    best_.standing = shown(outcome.standing);
    return listings_ > listings;
  }

  void keep_proof(const Instance& attempt, const ProofLog& steps) {
    best_.leaves_pairs_out = true;
    best_.proof = steps.sibling();
    if (!steps) return;
    if (cap_ > 0) {
      std::vector<Pair> kept;
      attempt.graph->for_each_pair([&](Vertex u, Vertex v, Weight weight) {
        if (weight < -cap_ && weight != kForbidden) kept.push_back({u, v});
      });
      best_.proof.pairs("cap " + attempt.value(cap_).text(), kept);
    }
    if (instance_.groups.size() > 0)
      best_.proof.pairs("separate", std::span(attempt.apart).subspan(instance_.apart.size()));
    best_.proof.include(steps);
  }

  // From the singletons if `clustering` is empty.
  Clustering descend(const Clustering& clustering) const {
    Reduction reduction(input_.graph);
    merge_inseparable(reduction, input_);
    const Graph& graph = reduction.graph();
    return reduction.lift(clustering.empty()
                              ? local_optimum(graph, settings_.stop)
                              : descended(graph, restricted(clustering, reduction.names()), settings_.stop));
  }

  // Lists the pairs that it should not have joined, mends it, and keeps it if it is the best.
  void offer(Clustering clustering) {
    for (int descents = 0;; ++descents) {
      const bool has_listed = list_for(clustering);
      if (!input_.contradiction.empty()) break;
      keep_if_best(clustering);
      if (!has_listed || descents == kDescentsOfARepair || is_counted() || settings_.stop.reached()) break;
      clustering = descend(clustering);
    }
  }

  bool list_for(Clustering& clustering) {
    const Spending spending(Technique::kFarPairs, meter_.work());
    const bool was_parted = groups_.part(clustering, meter_);
    if (!far_.list_joined(clustering, meter_) && !was_parted) return false;
    input_ = apply_constraints(listed());
    meter_.count(4 * input_.graph->arc_count());
    ++listings_;
    return true;
  }

  // A tie goes to the later one.
  void keep_if_best(Clustering clustering) {
    if (!is_counted() && input_.graph->has_zero_weight())
      clustering = connected_clusters(*input_.graph, clustering);
    const Weight cost = add_costs(input_.paid, cost_of_solution(*input_.graph, clustering));
    if (cost == kInfinite || cost > best_.standing.cost) return;
    best_.clustering = std::move(clustering);
    best_.standing.cost = cost;
  }

  const Instance& instance_;
  Weight cap_;
  const SolveSettings& settings_;
  Meter& meter_;
  CappedGraph far_;
  GroupPairs groups_;
  ConstrainedGraph input_;  // Of listed().
  std::size_t listings_ = 0;
  int attempts_ = 0;
  Outcome best_;
};

}  // namespace

Outcome solve_in_attempts(std::shared_ptr<const Instance>& instance, const SolveSettings& settings) {
  const LongRun& long_run = settings.long_run;
  const bool may_leave_out = is_on(Technique::kFarPairs) && !instance->cluster_limits.has_count() &&
                             !long_run.save && long_run.checkpoint == nullptr && long_run.ranks.empty();
  const Weight cap = may_leave_out && !instance->weigh_unlisted ? CappedGraph::cap_for(*instance) : 0;
  if (!may_leave_out && instance->groups.size() > 0)
    instance = std::make_shared<const Instance>(with_groups_listed(*instance));
  if (cap == 0 && instance->groups.size() == 0 && !instance->weigh_unlisted)
    return solve_listed(*instance, settings);
  Meter meter(settings.stop);
  std::optional<Attempts> attempts;
  {
    const Spending spending(Technique::kFarPairs, meter.work());
    attempts.emplace(*instance, cap, settings, meter);
  }
  Outcome outcome = attempts->run();
  if (instance->weigh_unlisted) instance = std::make_shared<const Instance>(attempts->listed());
  return outcome;
}

}  // namespace cledit::detail
