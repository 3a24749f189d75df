// Branch and bound on conflicts, for one component: reduce, split into pieces, bound, fix, branch.
#pragma once

#include "branching/tree/node_state.hpp"
#include "branching/tree/path.hpp"
#include "branching/tree/pieces.hpp"
#include "branching/tree/price_relaxation.hpp"

namespace cledit::detail {

struct SearchSetup {
  Goal* goal = nullptr;  // Without one, the search looks for one optimum and leaves it in the incumbent.
  const Branch* branch = nullptr;  // Where it starts, if not at the root.
  WarmStart start{};               // Otherwise.
  bool is_root = true;
  RegionBoard* board = nullptr;  // Where other threads may take regions from it.
};

// Depth first, the merge before the forbid. It can pause between any two steps of bounding.
class Search final : public InnerSearch {
 public:
  Search(const Assignment& assignment, Form form, SearchSetup setup = {});
  // The search of a piece or a region, whose nodes count for the search that started it.
  static StartSearch start_inner;

  Work advance(Work quota, const Team& team) override;
  Weight bound() const override;
  bool stalled() const override { return state_ != State::kRunning; }
  void abandon() override;
  SearchStatistics statistics() const override { return at_.statistics; }

  Technique raised_by() const { return at_.is_root ? at_.raised_by : Technique::kBranching; }
  bool is_finished() const { return state_ == State::kFinished; }
  // Brings bound() up to date, which advance() does only now and then because it takes a while.
  void record_bound(const Team& team = {});
  // The nodes that it has left since the last call.
  std::vector<Visit> take_visits() { return std::exchange(visits_, {}); }

  // What its proof would still need if it ended now goes to `ending`, and the branches that would be left are
  // returned.
  Branches sketch_branches(ProofLog& ending) const;
  bool can_split() const { return path_.has_open_side() || state_ == State::kWoundDown; }
  // Gives away the open branch nearest the root. From then on, bound() leaves that branch out.
  Branches split();
  // From now on it stalls as soon as it leaves a node, and split() then gives away all that is left.
  void wind_down() { winds_down_ = true; }

 private:
  enum class State { kRunning, kFinished, kAbandoned, kWoundDown };

  void step(Work quota, const Team& team);
  void reduce(bool by_rule);
  void try_prices_at_root(const Team& team);
  void start_bounding(const Team& team);
  Relaxation::Verdict load_relaxation(const Team& team);
  void solve_pieces(Work quota, const Team& team);
  void follow(Relaxation::Verdict verdict);
  void branch(Relaxation* relaxation);
  void backtrack();
  void enter_node(Origin origin);
  void leave_node(float gap);

  std::unique_ptr<Goal> own_goal_;
  NodeState at_;
  std::unique_ptr<Relaxation> packing_;
  PriceRelaxation prices_{at_};
  Relaxation* relaxation_ = packing_.get();  // The one of the two that bounds the node at hand.
  Path path_;
  State state_ = State::kRunning;
  bool winds_down_ = false;
  bool keeps_visits_ = true;
  std::vector<Visit> visits_;
  Work recorded_at_ = 0;

  // The node at hand.
  WarmStart start_;
  Origin origin_;
  Work entered_at_ = 0;
  bool has_tried_prices_ = false;  // At the root.
  bool is_new_ = true;
  bool is_loaded_ = false;  // Into the relaxation.
  std::optional<Pieces> pieces_;
};

// Runs a search for `goal` on one thread, until it ends or is stopped.
struct Searched {
  bool is_complete = false;  // Else it was stopped, or ran out of memory.
  std::uint64_t nodes = 0;
};
Searched search_for(Goal& goal, const Assignment& assignment, Form form);

}  // namespace cledit::detail
