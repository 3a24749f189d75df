// The edits that turn a graph into a clustering. They are never stored.
#pragma once

#include <span>

#include "kernel/model/clustering.hpp"

namespace cledit::detail {

// The insertions that cost nothing can outnumber the listed pairs by far.
enum class FreeEdits { kListed, kLeftOut };

// Visits (u, v, is_insertion) with u < v, in ascending order. Without the free edits it takes time linear in
// the listed pairs and the edits.
template <class Visit>
void for_each_edit(const Graph& graph, const Clusters& clusters, FreeEdits free, Visit visit) {
  const bool lists_free = free == FreeEdits::kListed;
  const Clustering& labels = clusters.labels();
  for (Vertex u = 0; u < graph.size(); ++u) {
    const std::span<const Vertex> mates = clusters[labels[u]].subspan(clusters.positions()[u] + 1);
    auto unlisted = lists_free || graph.missing() != 0 ? mates.begin() : mates.end();
    for (const Arc& arc : graph.arcs(u)) {
      if (arc.to < u) continue;
      for (; unlisted != mates.end() && *unlisted <= arc.to; ++unlisted) {
        if (*unlisted != arc.to) visit(u, *unlisted, true);
      }
      const bool is_together = labels[u] == labels[arc.to];
      if (is_together != (arc.weight > 0) && (lists_free || arc.weight != 0)) visit(u, arc.to, is_together);
    }
    for (; unlisted != mates.end(); ++unlisted) visit(u, *unlisted, true);
  }
}

struct EditCounts {
  std::uint64_t all = 0;
  std::uint64_t free = 0;
};

// In time linear in the listed pairs.
inline EditCounts count_edits(const Graph& graph, const Clusters& clusters) {
  std::uint64_t unlisted = 0;
  for (Vertex cluster = 0; cluster < clusters.count(); ++cluster)
    unlisted += clusters[cluster].size() * (clusters[cluster].size() - 1) / 2;
  EditCounts counts;
  graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    const bool is_together = clusters.labels()[u] == clusters.labels()[v];
    unlisted -= is_together ? 1 : 0;
    counts.all += is_together != (weight > 0) ? 1 : 0;
    counts.free += is_together && weight == 0 ? 1 : 0;
  });
  return {counts.all + unlisted, counts.free + (graph.missing() == 0 ? unlisted : 0)};
}

}  // namespace cledit::detail
