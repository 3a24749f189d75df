// Solves the components of a graph side by side, so that a hard one starves no other.
#pragma once

#include <vector>

#include "solver/schedule/state.hpp"
#include "solver/settings.hpp"

namespace cledit::detail {

// Where the work starts from, and where its state goes at the times that settings.long_run gives.
struct Continuity {
  const ScheduleState* resumed = nullptr;
  std::function<void(const ScheduleState*)> save{};  // Null if memory ran out. It does not throw.
};

// `graph` has no infinite edges, and `start` is any clustering of it. `paid` counts in the standing and
// against the budget. Each component that was worked on becomes a part of `proof`.
ComponentResults solve_components(const Graph& graph, const Clusters& components, const Clustering& start,
                                  Weight paid, const SolveSettings& settings, const ProofLog& proof,
                                  const Continuity& continuity = {});

// On the threads of this rank.
ComponentState run_remote_task(const RemoteTask& remote_task, SolveSettings settings);

}  // namespace cledit::detail
