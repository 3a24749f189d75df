// What the writers of solutions take.
#pragma once

#include <ostream>
#include <string_view>
#include <utility>

#include "io/text/names.hpp"
#include "kernel/model/clustering.hpp"
#include "kernel/model/decimal.hpp"

namespace cledit::detail {

struct Solved {
  const Graph& graph;
  const Names& names;
  const Clusters& clusters;
  std::string_view status;
  Decimal cost;
  Decimal bound;

  // Visits (u, v, inserted) for each pair inside a cluster.
  template <class Visit>
  void for_each_final_edge(Visit visit) const {
    for (Vertex u = 0; u < graph.size(); ++u) {
      for (const Vertex v : clusters[clusters.labels()[u]].subspan(clusters.positions()[u] + 1))
        visit(u, v, graph.weight(u, v) <= 0);
    }
  }
};

}  // namespace cledit::detail
