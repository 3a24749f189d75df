#include "kernel/contraction.hpp"

#include "kernel/working/row_sum.hpp"

namespace cledit::detail {

// Keeping every group apart costs the same in both graphs, up to `paid`.
Contraction contract(const Graph& graph, const Clusters& groups) {
  const Clustering& group_of = groups.labels();
  std::vector<Vertex> bulk(groups.count());
  for (Vertex v = 0; v < graph.size(); ++v) bulk[group_of[v]] += graph.bulk(v);

  std::vector<WeightedPair> pairs;
  Weight edges_left = 0;
  RowSum row;
  for (Vertex group = 0; group < groups.count(); ++group) {
    for (const Vertex v : groups[group]) {
      for (const Arc& arc : graph.arcs(v)) {
        if (group_of[arc.to] <= group) continue;
        row.add(group_of[arc.to], arc.weight, Weight{graph.bulk(v)} * graph.bulk(arc.to));
      }
    }
    for (const RowSum::Entry& entry : row.entries()) {
      const Weight weight = entry.total(graph.missing(), Weight{bulk[group]} * bulk[entry.target]);
      pairs.push_back({group, entry.target, weight});
      edges_left += cost_apart(weight);
    }
    row.clear();
  }
  const Weight cost = cost_of(graph, group_of);
  Graph contracted(groups.count(), pairs, graph.missing(), std::move(bulk));
  contracted.limit_clusters(graph.cluster_limits(), cluster_sizes(graph, group_of));
  return {std::move(contracted), cost == kInfinite ? kInfinite : cost - edges_left};
}

}  // namespace cledit::detail
