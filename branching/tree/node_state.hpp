// The node that a search is at, as the search and its relaxation share it.
#pragma once

#include "branching/incumbent/polish.hpp"
#include "branching/tree/goal.hpp"
#include "branching/tree/subproblem.hpp"

namespace cledit::detail {

class RegionBoard;

struct NodeState {
  // What is left of the cutoff beyond graph.paid().
  Weight target() const { return goal.cutoff() - graph.paid(); }
  bool is_closed() const { return bound >= goal.cutoff(); }
  // A bound that does not close the node counts only where no open branch above it holds the search's bound
  // down, which keeps most packings out of the proof.
  bool is_worth_logging(Weight beyond_paid) const {
    return beyond_paid >= target() || (graph.paid() + beyond_paid > bound && is_last_open);
  }
  // Once the proof holds it.
  void raise_bound(Weight beyond_paid) {
    if (graph.paid() + beyond_paid <= bound) return;
    bound = graph.paid() + beyond_paid;
    raised_by = Spending::technique_or(Technique::kBranching);
  }
  void offer_bound(Weight beyond_paid, const Packing& packing) {
    if (!is_worth_logging(beyond_paid)) return;
    proof.bound(packing);
    raise_bound(beyond_paid);
  }
  // `round` gives a clustering of graph.vertices(), which is improved and offered to the incumbent.
  template <class Round>
  void offer_rounding(Round round) {
    if (!goal.takes_any_optimum()) return;
    work += spend(Technique::kRounding, [&] {
      if (!is_counted()) return node->offer(round(), random, limits.stop);
      Clustering whole = graph.lifted(round());
      const Work descent = descend(incumbent.graph(), whole, limits.stop);
      incumbent.offer(whole);
      return descent + 10 * incumbent.graph().arc_count();
    });
  }
  bool is_counted() const { return incumbent.graph().cluster_limits().has_count(); }
  bool is_stopped() const { return limits.stop.reached(); }
  RuleCounts& counts() { return is_root ? statistics.root : statistics.below_root; }
  Lineage lineage() { return {limits, fractional, form, is_root, random, proof, start_search}; }

  Goal& goal;
  Incumbent& incumbent;
  Form form;
  Limits limits;
  bool fractional;
  Random random;
  ProofLog proof;
  RegionBoard* board;
  StartSearch* start_search;
  Weight bound;  // Only what the proof holds.
  bool is_root;
  Bulletin* bulletin = nullptr;  // Only a search of a whole component has one.

  std::unique_ptr<Node> node = make_node(form, incumbent);
  WorkingGraph& graph = node->graph();
  Technique raised_by = Technique::kBranching;
  bool is_last_open = true;  // No other node of this search is.
  Work work = 0;             // Of the whole search.
  SearchStatistics statistics{};
};

}  // namespace cledit::detail
