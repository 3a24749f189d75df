// Branch and bound on conflicts, for one component.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "branching/tree/pieces.hpp"
#include "branching/tree/price_relaxation.hpp"
#include "branching/tree/region_round.hpp"

namespace cledit::detail {

// Depth first, the merge before the forbid. It can pause between any two rounds of bounding.
class Search : public Prover {
 public:
  Search(Assignment assignment, Form form, bool is_root = true);

  Work advance(Work quota, const Team& team) override;
  // No solution in its part of the tree costs less.
  Weight bound() const override;
  // It has finished or wound down, or its open branches have filled the memory.
  bool stalled() const override { return state_ != State::kRunning; }
  // While it is still at its root, with a packing that is worth sharing.
  bool wants_team() const override;
  Branches sketch(ProofLog& ending) const override;
  bool can_split() const override { return has_open_branch() || state_ == State::kWoundDown; }
  // The open branch nearest the root.
  Branches split() override;
  void wind_down() override { winds_down_ = true; }
  std::vector<Visit> take_visits() override { return std::exchange(visits_, {}); }
  void abandon() override;
  SearchStatistics statistics() const override { return statistics_; }

 private:
  // The forbid side of a branching whose merge side is being searched.
  struct OpenBranch {
    Pair edge;
    std::size_t mark;
    WarmStart warm_start;
    Weight bound;
    float gap;
    bool regions_pay;
    ProofLog proof;  // Once it is given away.
  };
  enum class State { kRunning, kFinished, kAbandoned, kWoundDown };
  enum class Verdict { kClosed, kContinue, kBranch, kStuck };

  Verdict step(Work quota, const Team& team);
  Verdict reduce();
  Verdict solve_pieces(Work quota, const Team& team);
  Verdict bound_fractionally(const Team& team);
  bool start_prices();
  Verdict bound_by_prices(const Team& team);
  bool start_regions(const ExactBound& exact);
  Verdict solve_regions(Work quota, const Team& team);
  void branch();
  void backtrack();

  void enter_node(Origin origin);
  void leave_node(float gap);
  void leave_merge_side();
  void record_bound();
  bool is_worth_logging(Weight beyond_paid) const;
  bool raise_bound(Weight beyond_paid, const Packing& packing);
  Verdict fix(const Fixings& fixings);
  bool has_room_to_branch() const;
  bool has_open_branch() const { return given_away_ < open_.size(); }
  std::shared_ptr<const Branch> forbid_side(const OpenBranch& open, WorkingGraph& copy) const;
  // What is left of the cutoff beyond graph().paid().
  Weight target() const { return incumbent_.cutoff() - graph_.paid(); }
  Lineage lineage() { return {limits_, fractional_.has_value(), form_, is_root_, random_, proof_}; }
  const Stop& stop() const { return limits_.stop; }
  RuleCounts& counts() { return is_root_ ? statistics_.root : statistics_.below_root; }

  Incumbent& incumbent_;
  Form form_;
  std::unique_ptr<Node> node_;
  WorkingGraph& graph_;
  Ascent::Limits limits_;
  Random random_;
  ProofLog proof_;
  RegionBoard* board_;
  std::optional<FractionalPacking> fractional_;

  std::vector<OpenBranch> open_;
  std::size_t given_away_ = 0;  // So many of the first open branches belong to other searches.

  // The node at hand.
  WarmStart warm_start_;
  Weight bound_;  // Only what the proof holds.
  Origin origin_;
  Work entered_at_ = 0;
  bool is_root_;
  bool is_reduced_ = false;
  bool is_new_ = true;
  std::optional<Pieces> pieces_;
  std::optional<RegionRound> regions_;
  std::optional<NodePrices> prices_;
  bool has_tried_prices_ = false;
  int hops_ = 0;                              // Of the next regions.
  bool regions_pay_ = false;                  // They did at the parent, so this node tries them too.
  std::optional<Pair> edge_between_regions_;  // Where they have paid at this node.

  State state_ = State::kRunning;
  bool winds_down_ = false;
  std::vector<Visit> visits_;
  Work work_ = 0;
  Work total_work_ = 0;
  Work recorded_at_ = 0;
  SearchStatistics statistics_;
};

}  // namespace cledit::detail
