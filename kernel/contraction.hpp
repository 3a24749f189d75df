// Merges groups of vertices of a sparse graph.
#pragma once

#include "kernel/model/clustering.hpp"

namespace cledit::detail {

struct Contraction {
  Graph graph;  // Vertex i is group i.
  Weight paid;  // What a clustering that keeps the groups whole costs beyond its cost in `graph`.
};

// No infinite edge may run between two groups. `paid` is kInfinite if a group holds a forbidden pair.
Contraction contract(const Graph& graph, const Clusters& groups);

}  // namespace cledit::detail
