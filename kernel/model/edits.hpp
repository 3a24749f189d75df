// The edits that turn a graph into a clustering.
#pragma once

#include "kernel/model/clustering.hpp"

namespace cledit::detail {

// Visits (u, v, is_insertion) with u < v, in ascending order. Free insertions can outnumber the listed
// pairs by far, so the edits are never stored.
template <class Visit>
void for_each_edit(const Graph& graph, const Clusters& clusters, Visit visit) {
  for (Vertex u = 0; u < graph.size(); ++u) {
    const std::span<const Vertex> mates = clusters[clusters.labels()[u]].subspan(clusters.positions()[u] + 1);
    auto mate = mates.begin();
    for (const Arc& arc : graph.arcs(u)) {
      if (arc.to < u || arc.weight <= 0) continue;
      for (; mate != mates.end() && *mate < arc.to; ++mate) visit(u, *mate, true);
      if (mate != mates.end() && *mate == arc.to) {
        ++mate;
      } else {
        visit(u, arc.to, false);
      }
    }
    for (; mate != mates.end(); ++mate) visit(u, *mate, true);
  }
}

}  // namespace cledit::detail
