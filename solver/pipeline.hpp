// From an instance to its solution: constraints, the kernel, the components, and back.
#pragma once

#include <vector>

#include "branching/tree/subproblem.hpp"
#include "kernel/instance/instance.hpp"
#include "kernel/kernel_rule.hpp"
#include "solver/settings.hpp"

namespace cledit::detail {

// A first solution, in which no single move gains.
Clustering local_optimum(const Graph& graph, const Stop& stop);
// Goes on from `clustering` to such a one.
Clustering descended(const Graph& graph, Clustering clustering, const Stop& stop);

// A solution that is no dearer than either, and differs from `start` only where that gains.
Clustering keep_start_on_ties(const ConstrainedGraph& input, const Clustering& found,
                              const Clustering& start);

struct Outcome {
  Clustering clustering;
  Standing standing;                  // Cost and bound are kInfinite after a contradiction.
  std::vector<Vertex> contradiction;  // As in a ConstrainedGraph.
  bool out_of_memory = false;
  std::size_t kernel_vertices = 0;
  std::size_t kernel_edges = 0;
  SearchStatistics statistics;
  ProofLog proof;
  bool leaves_pairs_out = false;  // The proof is of an instance that is no dearer.
};

Outcome solve_instance(const Instance& instance, const SolveSettings& settings);

// Cuts off those clusters of a local optimum that can be proven, and applies the kernel to the
// rest. Returns the local optimum on the vertices that remain.
Clustering isolate_local_optimum(Reduction& reduction, Clustering optimum, StandIn stand_in,
                                 const Stop& stop);

}  // namespace cledit::detail
