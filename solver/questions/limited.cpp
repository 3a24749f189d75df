#include "solver/questions/limited.hpp"

#include <utility>

#include "branching/tree/counted_goal.hpp"
#include "branching/nodes/forms.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(int, kCountedRuns, 100, 0, 1e5,
                 "the runs of annealing before the search under a cluster count");
constexpr int kCountedEpochs = 30;
// Under --heuristic there are this many times the runs.
constexpr double kRunsUnderHeuristic = 30;

// The search under the limit, on the graph with its inseparable vertices merged.
class CountedSolve {
 public:
  CountedSolve(const Instance& instance, const SolveSettings& settings, Outcome& outcome)
      : count_(instance.cluster_limits),
        settings_(settings),
        outcome_(outcome),
        divisor_(instance.graph->common_divisor()),
        input_(apply_constraints(instance, divisor_)),
        reduction_(input_.graph, settings.certify ? ProofLog::recording() : ProofLog()) {
    merge_inseparable(reduction_, input_);
  }

  void run() {
    const Graph& graph = reduction_.graph();
    const Clustering free = restricted(std::exchange(outcome_.clustering, {}), reduction_.names());
    outcome_.standing.cost = kInfinite;
    if (graph.size() < count_.least) {
      reduction_.proof().step("few");
      return conclude_proof();
    }
    CountedAnnealer annealer(graph, count_, settings_.seed);
    annealer.improve(free, 0, settings_.stop);
    take(annealer);
    const auto runs = static_cast<int>(kCountedRuns() * (settings_.heuristic ? kRunsUnderHeuristic : 1));
    for (int run = 0; run < runs && is_on(Technique::kAnnealing) && is_open(); ++run) {
      const bool goes_on = run % 2 == 1 && annealer.cost() < kInfinite;
      annealer.improve(goes_on ? annealer.best() : free, kCountedEpochs, settings_.stop);
      take(annealer);
    }
    if (!is_open() || !fits_as_matrix(graph, settings_.memory)) return;

    Incumbent guide(graph);
    guide.offer(free);
    const Searched searched = prove_counted(
        {guide, {settings_.memory / 2, settings_.stop}, settings_.seed, true, reduction_.proof()}, count_,
        annealer);
    outcome_.standing.nodes += searched.nodes;
    take(annealer);
    if (searched.is_complete) conclude_proof();
  }

 private:
  bool is_open() const {
    const Standing& now = outcome_.standing;
    return now.cost > now.bound && !settings_.stop.reached() && !settings_.is_enough(now);
  }

  void take(const CountedAnnealer& annealer) {
    if (annealer.cost() == kInfinite) return;
    const Weight cost = (input_.paid + reduction_.paid() + annealer.cost()) * divisor_;
    if (cost == outcome_.standing.cost) return;
    outcome_.clustering = reduction_.lift(annealer.best());
    outcome_.standing.cost = cost;
    if (settings_.progress) settings_.progress(outcome_.standing);
    if (settings_.moved) settings_.moved(outcome_.standing, Technique::kAnnealing, Technique::kBranching);
  }

  void conclude_proof() {
    outcome_.standing.bound = outcome_.standing.cost;
    outcome_.proof = reduction_.proof();
  }

  ClusterLimits count_;
  const SolveSettings& settings_;
  Outcome& outcome_;
  Weight divisor_;
  ConstrainedGraph input_;
  Reduction reduction_;
};

}  // namespace

Outcome solve_counted(const Instance& instance, const SolveSettings& settings) {
  SolveSettings free = settings;
  free.budget.reset();
  free.heuristic = false;
  free.progress = nullptr;
  if (settings.moved) {
    free.moved = [&](Standing standing, Technique for_cost, Technique for_bound) {
      standing.cost = kInfinite;
      settings.moved(standing, for_cost, for_bound);
    };
  }
  free.stop = settings.stop.halved();
  Outcome outcome = solve_instance(instance, free);
  if (!outcome.contradiction.empty()) return outcome;
  if (outcome.standing.cost == outcome.standing.bound &&
      instance.cluster_limits.allows(normalize(outcome.clustering)))
    return outcome;
  try {
    CountedSolve(instance, settings, outcome).run();
  } catch (const std::bad_alloc&) {
    outcome.out_of_memory = true;
    if (!instance.cluster_limits.allows(normalize(outcome.clustering))) outcome.standing.cost = kInfinite;
  }
  return outcome;
}

}  // namespace cledit::detail
