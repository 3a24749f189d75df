// How the work on one component is shared between finding solutions and proving them.
#pragma once

#include "kernel/model/graph.hpp"
#include "kernel/support/work.hpp"
#include "solver/settings.hpp"

namespace cledit::detail {

inline constexpr double kHeuristicShare = 30.0;

// The local search goes first for a moment. After that it earns credit from the work of the provers, and
// earns less the longer it has gained nothing that counts beside the gap.
class Policy {
 public:
  Policy(const Graph& graph, const SolveSettings& settings);

  // `has_bound` says whether a prover has had a turn.
  bool is_local_search_due(bool has_bound) const;
  // Tasks grow with the work so far, so that easy components end early and hard ones switch seldom.
  Work quota(bool for_local_search) const;
  Work remote_task_quota(bool is_short_of_branches) const;
  // Whether a solve without a time limit should stop waiting for a better solution.
  bool is_out_of_patience() const;

  // `cost` is that of the incumbent after the work.

  void count_local_search(Work work, Weight cost);
  void count_proof(Work work, Weight cost, Weight bound);
  // The set-up, and the work of another rank, earn no credit.
  void count(Work work, Weight cost);
  // Goes on from these counts, with no warm-up.
  void resume(Work work, Work improved_at, Weight cost);
  Work work() const { return work_; }
  Work improved_at() const { return improved_at_; }

 private:
  double local_search_share() const;

  const Graph& graph_;
  const SolveSettings& settings_;
  bool bounds_first_;
  double credit_;      // The work that the local search is owed.
  double leeway_ = 0;  // The most that it may take before the proof has its turn.
  Work work_ = 0;
  Work improved_at_ = 0;
  Weight cost_ = kInfinite;
  Weight bound_ = 0;
  Work paid_at_ = 0;  // When it last made a gain that counts, and what it has gained since.
  double unpaid_gain_ = 0;
};

}  // namespace cledit::detail
