// All that proves the bound of one component: the root bounds, and after them the tree.
#pragma once

#include <variant>
#include "solver/schedule/node_pool.hpp"
#include "solver/schedule/root_bounds.hpp"

namespace cledit::detail {

class Portfolio {
 public:
  using Slice = std::variant<RootBounds::Slice, NodePool::Slice>;

  Portfolio(const Graph& graph, const NodePool::Setup& setup, MemoryPool& memory, const ProofLog& proof);

  // Nothing if all provers are out or have stalled.
  std::optional<Slice> take();
  void give_back(Slice slice);
  // A branch for another rank, or all of a component that has not been started.
  OpenNodes::Item lend(Weight cutoff);
  // What became of it. Without an `answer`, nothing did.
  void take_back(const OpenNodes::Item& branch, const Frontier* answer);
  // No slice may be out. A branch that is lent counts as open.
  Frontier sketch() const;
  // Goes on from the branches of `frontier`, whose proof the caller has placed.
  void adopt(const Frontier& frontier);

  // From now on each search ends at its next node, and none starts after the first.
  void wind_down();
  // Ends the proofs of the provers, and frees them. No slice may be out.
  void finish();
  // Frees the provers, whose proofs are lost.
  void give_up();

  Weight bound() const { return std::max(roots_.bound(), tree_.bound()); }
  Technique raised_by() const { return raised_by_; }
  bool has_started() const { return roots_.has_started() || tree_.has_started() || lent_whole_; }
  // Whether no prover is left that could ever run.
  bool is_exhausted() const;
  bool is_wound_down() const { return tree_.is_wound_down() || (winds_down_ && is_exhausted()); }
  bool wants_team() const { return roots_.wants_team() || tree_.wants_team(); }
  const NodePool& tree() const { return tree_; }

 private:
  OpenNodes::Item whole(const ProofLog& place) const;

  ProofLog proof_;
  RootBounds roots_;
  NodePool tree_;
  OpenNodes::Item lent_whole_;
  bool may_lend_whole_ = true;
  bool winds_down_ = false;
  Technique raised_by_ = Technique::kRanks;
};

}  // namespace cledit::detail
