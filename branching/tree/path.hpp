// The branchings from where a search began down to the node at hand, and their place in its proof.
#pragma once

#include "branching/nodes/node.hpp"
#include "branching/tree/branch.hpp"

namespace cledit::detail {

// The merge side of each is being searched. Its forbid side is open, unless it has been given away.
class Path {
 public:
  struct Fork {
    Pair pair;
    WarmStart start;  // These three are of the node that branched.
    Weight bound;
    float gap;
  };

  Path(Node& node, ProofLog proof) : node_(node), proof_(std::move(proof)) {}

  bool has_open_side() const { return given_away_ < steps_.size(); }
  // Of the open side nearest the root, which is the least.
  Weight least_bound() const { return steps_[given_away_].fork.bound; }
  std::size_t depth() const { return steps_.size(); }

  void merge(Fork fork);
  // Leaves the graph at the open side that is nearest to the node at hand.
  Fork backtrack();
  // Leaves all sides that are still open as they are.
  void end_proof();

  // The open side nearest the root.
  std::shared_ptr<const Branch> give_away();
  // Adds all open sides to `branches`, and to `ending` what follows the proof of the node at hand.
  void sketch(ProofLog& ending, Branches& branches) const;
  // After the proof has been ended by sketch().
  void forget() { steps_.clear(); }

 private:
  struct Step {
    Fork fork;
    std::size_t mark;
    ProofLog proof{};  // Once its forbid side is given away.
  };

  std::shared_ptr<const Branch> forbid_side(const Step& step, WorkingGraph& copy) const;
  void leave_merge_side();

  Node& node_;
  ProofLog proof_;
  std::vector<Step> steps_;
  std::size_t given_away_ = 0;  // So many of the first forbid sides belong to other searches.
};

}  // namespace cledit::detail
