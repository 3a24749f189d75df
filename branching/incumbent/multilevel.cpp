#include "branching/incumbent/multilevel.hpp"

#include <cmath>
#include <vector>

#include "branching/incumbent/annealer.hpp"
#include "branching/incumbent/crossover.hpp"
#include "branching/incumbent/greedy_contraction.hpp"
#include "branching/subsolver.hpp"
#include "kernel/contraction.hpp"

namespace cledit::detail {
namespace {

// One turn in this many descends from the incumbent itself.
constexpr unsigned kTurnsPerDescent = 8;
constexpr int kMostLevels = 30;
constexpr Work kWorkPerArcOfLevel = 25;

// Each vertex that is still alone joins its heaviest neighbour in its cluster, with some noise on the
// weights.
Clustering gather_groups(const Graph& graph, const Clustering& clustering, Random& random) {
  Clustering group(graph.size(), kNoVertex);
  std::vector<Vertex> order = singletons(graph.size());
  if (graph.size() < 50'000) random.shuffle(order);  // In a large graph that would cost more than it gains.
  for (const Vertex v : order) {
    if (group[v] != kNoVertex) continue;
    Vertex best = v;
    double heaviest = 0;
    for (const Arc& arc : graph.arcs(v)) {
      if (arc.weight <= 0 || clustering[arc.to] != clustering[v]) continue;
      const double weight =
          static_cast<double>(arc.weight) * (1 + random.unit()) / std::sqrt(graph.bulk(arc.to));
      if (weight <= heaviest) continue;
      heaviest = weight;
      best = arc.to;
    }
    if (group[best] == kNoVertex) group[best] = best;
    group[v] = group[best];
  }
  return group;
}

Work descend_from(int level, const Graph& graph, Clustering& clustering, Random& random, const Stop& stop) {
  if (stop.reached()) return 0;
  Annealer annealer(graph, 0);
  annealer.assign(clustering);
  Work work = annealer.descend(stop) + kWorkPerArcOfLevel * (graph.arc_count() + graph.size());
  clustering = annealer.clustering();
  if (stop.reached()) return work;
  const Clusters groups(gather_groups(graph, clustering, random));
  if (groups.count() == graph.size() || level == kMostLevels) return work;

  Clustering coarse = restricted(clustering, groups.leaders());
  const Clustering before = coarse;
  work += descend_from(level + 1, contract(graph, groups).graph, coarse, random, stop);
  if (coarse == before) return work;
  for (Vertex v = 0; v < graph.size(); ++v) clustering[v] = coarse[groups.labels()[v]];
  annealer.assign(clustering);
  work += annealer.descend(stop);
  clustering = annealer.clustering();
  return work;
}

// Now and then a run descends from the incumbent. The other runs descend from the singletons or from a
// balanced contraction. The groups on which their result and the incumbent agree then become single vertices,
// and the incumbent takes over what is better.
class Multilevel : public Subsolver {
 public:
  explicit Multilevel(const Assignment& assignment)
      : incumbent_(assignment.incumbent), stop_(assignment.limits.stop), random_(assignment.seed) {}

  Work advance(Work /*quota*/, const Team& /*team*/) override {
    const Graph& graph = incumbent_.graph();
    const Weight before = incumbent_.cost();
    Clustering found = incumbent_.clustering();
    const Work work = turns_++ % kTurnsPerDescent != 0 ? recombine(found)
                                                       : descend_on_all_levels(graph, found, random_, stop_);
    incumbent_.offer(found);
    fruitless_ = incumbent_.cost() < before ? 0 : fruitless_ + 1;
    return work + 5 * graph.arc_count();
  }
  double appetite() const override { return 1.0 / (1 + fruitless_); }

 private:
  Work recombine(Clustering& best) {
    const Graph& graph = incumbent_.graph();
    Clustering fresh = singletons(graph.size());
    Work work = 0;
    if (graph.missing() == 0 && turns_ % 2 == 0 && fruitless_ == 0) {
      work += spend(Technique::kGreedyContraction, [&] {
        Meter meter(stop_);
        fresh = contract_in_balance(graph, random_.next(), meter);
        return meter.work();
      });
    }
    work += descend_on_all_levels(graph, fresh, random_, stop_);
    if (stop_.reached()) return work;
    const Clusters groups(agreement(best, fresh));
    const Graph coarse = contract(graph, groups).graph;
    Clustering labels = restricted(best, groups.leaders());
    Clustering other = restricted(fresh, groups.leaders());
    work += descend_on_all_levels(coarse, other, random_, stop_);
    labels = graft(coarse, labels, other);
    work += descend_on_all_levels(coarse, labels, random_, stop_);
    for (Vertex v = 0; v < graph.size(); ++v) best[v] = labels[groups.labels()[v]];
    return work + kWorkPerArcOfLevel * graph.arc_count();
  }

  Incumbent& incumbent_;
  Stop stop_;
  Random random_;
  unsigned turns_ = 0;
  unsigned fruitless_ = 0;
};

}  // namespace

std::unique_ptr<Subsolver> start_multilevel(const Assignment& assignment) {
  if (assignment.incumbent.graph().cluster_limits().has_count()) return nullptr;
  return std::make_unique<Multilevel>(assignment);
}

Work descend_on_all_levels(const Graph& graph, Clustering& clustering, Random& random, const Stop& stop) {
  return descend_from(0, graph, clustering, random, stop);
}

}  // namespace cledit::detail
