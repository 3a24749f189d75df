// Where a solve stands, as plain values. They go into checkpoints and to other ranks.
#pragma once

#include <memory>
#include <vector>

#include "branching/tree/branch.hpp"
#include "branching/tree/subproblem.hpp"
#include "kernel/reduction.hpp"
#include "solver/settings.hpp"

namespace cledit::detail {

// How far the proof of a component, or of one branch of it, has come.
struct Frontier {
  ProofLog proof;  // Frozen, with a hole for each branch.
  Branches branches;
  Weight closed_bound = kInfinite;  // Of all that is not below those.
  SearchStatistics statistics;
  TreeModel model;
};

// In terms of the component's reduced graph.
struct ComponentState {
  Clustering best;
  Work work = 0;
  Work improved_at = 0;
  Frontier frontier;
};

struct ActiveComponent {
  Vertex index = 0;
  std::shared_ptr<const Reduction> reduction;
  ComponentState state;
};

// In terms of the kernel.
struct ScheduleState {
  static constexpr Weight kOpen = -1;

  Clustering best;
  std::vector<Weight> bounds;  // By component: that of a finished one, or kOpen.
  SearchStatistics statistics;
  ProofLog proof;  // Of the kernel and the finished components.
  std::vector<ActiveComponent> active;
};

struct ComponentResults {
  Clustering clustering;
  Standing standing;
  std::vector<Weight> proven_cost;  // By component, as Clusters numbers them; kInfinite where unproven.
  SearchStatistics statistics;
  bool out_of_memory = false;
};

// A piece of work for another rank, which answers with the state that it has reached.
struct RemoteTask {
  std::shared_ptr<const Graph> graph;  // Left out if it is that of the remote task before.
  Weight cutoff = 0;
  Work quota = 0;        // For each thread. After that it ends at the next node.
  ComponentState state;  // With one branch, or none for local search alone.
};

}  // namespace cledit::detail
