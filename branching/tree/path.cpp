#include "branching/tree/path.hpp"

#include <cassert>

namespace cledit::detail {

void Path::merge(Fork fork) {
  const auto [u, v] = fork.pair;
  assert(node_.graph().weight(u, v) != kForbidden);
  steps_.push_back({std::move(fork), node_.graph().mark()});
  proof_.step("branch", {{std::min(u, v), std::max(u, v)}});
  node_.graph().fix({{{u, v}}, {}});
}

Path::Fork Path::backtrack() {
  assert(has_open_side());
  Fork fork = std::move(steps_.back().fork);
  node_.graph().undo(steps_.back().mark);
  node_.graph().fix({{}, {fork.pair}});
  leave_merge_side();
  return fork;
}

void Path::leave_merge_side() {
  proof_.step("end");
  if (steps_.back().proof) proof_.include(steps_.back().proof);
  steps_.pop_back();
}

void Path::end_proof() {
  while (!steps_.empty()) leave_merge_side();
}

// `copy` is at or below the node of that branching, and is left there.
std::shared_ptr<const Branch> Path::forbid_side(const Step& step, WorkingGraph& copy) const {
  copy.undo(step.mark);
  copy.fix({{}, {step.fork.pair}});
  return std::make_shared<const Branch>(Branch{Branch::Stage::kInner,
                                               copy.changes(),
                                               step.fork.start,
                                               step.fork.bound,
                                               {step.fork.gap, true},
                                               proof_.sibling()});
}

std::shared_ptr<const Branch> Path::give_away() {
  assert(has_open_side());
  Step& first = steps_[given_away_++];
  std::shared_ptr<const Branch> branch = forbid_side(first, node_.copy()->graph());
  first.proof = branch->proof;
  first.fork.start = {};
  return branch;
}

void Path::sketch(ProofLog& ending, Branches& branches) const {
  const std::unique_ptr<Node> copy = has_open_side() ? node_.copy() : nullptr;
  for (std::size_t i = steps_.size(); i-- > 0;) {
    if (i >= given_away_) branches.push_back(forbid_side(steps_[i], copy->graph()));
    ending.step("end");
    ending.include(i >= given_away_ ? branches.back()->proof : steps_[i].proof);
  }
}

}  // namespace cledit::detail
