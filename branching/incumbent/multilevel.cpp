#include "branching/incumbent/multilevel.hpp"

#include <cmath>
#include <vector>

#include "branching/incumbent/annealer.hpp"
#include "kernel/contraction.hpp"

namespace cledit::detail {
namespace {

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

}  // namespace

Work descend_on_all_levels(const Graph& graph, Clustering& clustering, Random& random, const Stop& stop) {
  return descend_from(0, graph, clustering, random, stop);
}

}  // namespace cledit::detail
