// All that proves the bound of one component. The main line is the root bounds, and after them the tree. The
// provers that need nothing from it run beside it, and the better bound holds.
#pragma once

#include <variant>
#include "solver/schedule/node_pool.hpp"
#include "solver/schedule/race.hpp"
#include "solver/schedule/root_bounds.hpp"

namespace cledit::detail {

class Portfolio {
 public:
  using Slice = std::variant<RootBounds::Slice, NodePool::Slice>;

  Portfolio(const Graph& graph, const NodePool::Setup& setup, MemoryPool& memory, const ProofLog& proof);

  // Nothing if all provers are out or have stalled.
  std::optional<Slice> take();
  // `cost` is that of the incumbent.
  void give_back(Slice slice, Work work, Weight cost);
  // A branch for another rank, or all of a component that has not been started.
  OpenNodes::Item lend(Weight cutoff);
  // What became of it. Without an `answer`, nothing did.
  void take_back(const OpenNodes::Item& branch, const Frontier* answer);
  // So that a sketch holds the bound that finish() would give. No slice may be out.
  void record_bounds();
  // No slice may be out. A branch that is lent counts as open.
  Frontier sketch() const;
  // Goes on from the branches of `frontier`, whose proof the caller has placed.
  void adopt(Frontier frontier);

  // From now on each search ends at its next node, and none starts after the first.
  void wind_down();
  // Ends the proofs of the provers, and frees them. No slice may be out.
  void finish();
  // Frees the provers, whose proofs are lost.
  void give_up();

  Weight bound() const { return std::max(main_bound(), beside_.bound()); }
  Technique raised_by() const { return raised_by_; }
  bool has_started() const { return roots_.has_started() || tree_.has_started() || lent_whole_; }
  // Whether no prover is left that could ever run.
  bool is_exhausted() const;
  bool is_wound_down() const;
  bool wants_team() const;
  // Whether the slice is of the main line while a prover beside it needs memory too.
  bool makes_room(const Slice& slice) const;
  const NodePool& tree() const { return tree_; }

 private:
  Weight main_bound() const { return std::max(roots_.bound(), tree_.bound()); }

  bool is_beside_open() const { return is_beside_placed_ && beside_.is_open(); }
  std::optional<Slice> take_main();
  std::optional<Slice> take_beside(bool stands_in);
  OpenNodes::Item whole(const ProofLog& place) const;

  ProofLog proof_;
  RootBounds roots_;
  NodePool tree_;
  RootBounds beside_;
  bool is_beside_placed_ = false;  // In the proof, where the graph is still whole.
  Race race_;
  OpenNodes::Item lent_whole_;
  bool may_lend_whole_ = true;
  bool winds_down_ = false;
  Technique raised_by_ = Technique::kRanks;
};

}  // namespace cledit::detail
