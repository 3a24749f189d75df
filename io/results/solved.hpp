// What the writers of solutions take.
#pragma once

#include <optional>
#include <ostream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/records/vertex_table.hpp"
#include "io/text/names.hpp"
#include "kernel/instance/decimal.hpp"
#include "kernel/instance/margins.hpp"
#include "kernel/model/edits.hpp"

namespace cledit::detail {

// What the options for further questions add to a solution and to its report.
struct Answers {
  std::optional<Decimal> threshold{};
  std::optional<std::pair<double, double>> modularity{};  // Q and its upper bound.
};

// What options add to the clusters.
struct Extras {
  std::optional<std::vector<Vertex>> representatives{};  // By cluster.
  std::optional<std::vector<std::string>> ids{};         // By cluster.
  std::optional<std::vector<BestMove>> margins{};        // By vertex.
  int decimals = 0;                                      // Of the margins.

  Decimal rise(Vertex v) const {
    return (*margins)[v].rise == kInfinite ? Decimal::infinity() : Decimal::of((*margins)[v].rise, -decimals);
  }
  std::string id(Vertex cluster) const { return ids ? (*ids)[cluster] : std::to_string(cluster + 1); }
};

struct Solved {
  const Graph& graph;
  const Names& names;
  const Clusters& clusters;
  std::string_view status;
  Decimal cost;
  Decimal bound;

  Decimal rounding_error{};
  FreeEdits free_edits = FreeEdits::kListed;
  Answers answers{};
  Extras extras{};
  const VertexTable* table = nullptr;

  // Visits (u, v, inserted) for each pair inside a cluster, but for the free edits if they are left out.
  template <class Visit>
  void for_each_final_edge(Visit visit) const {
    const bool lists_free = free_edits == FreeEdits::kListed;
    const auto visit_if_listed = [&](Vertex u, Vertex v, Weight weight) {
      if (clusters.labels()[u] == clusters.labels()[v] && (lists_free || weight != 0))
        visit(u, v, weight <= 0);
    };
    if (!lists_free && graph.missing() == 0) return graph.for_each_pair(visit_if_listed);
    for (Vertex u = 0; u < graph.size(); ++u) {
      for (const Vertex v : clusters[clusters.labels()[u]].subspan(clusters.positions()[u] + 1))
        visit_if_listed(u, v, graph.weight(u, v));
    }
  }
};

}  // namespace cledit::detail
