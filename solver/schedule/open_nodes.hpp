// The open branches of a component that no search holds.
#pragma once

#include <memory>

#include "branching/tree/branch.hpp"

namespace cledit::detail {

class OpenNodes {
 public:
  using Item = std::shared_ptr<const Branch>;

  explicit OpenNodes(std::size_t room) : room_(room) {}

  const Branches& all() const { return branches_; }
  bool empty() const { return branches_.empty(); }
  // Past its room it still takes branches, but none should be made for it.
  bool is_full() const;
  // kInfinite if it is empty.
  Weight least_bound() const;

  void add(Item branch);
  // These need a branch to be there. The gap of its parent tells how much work a branch is.
  Item take_least_bound();
  Item take_smallest();
  Item take_largest();

 private:
  template <class Key>
  Item take_least(Key key);

  std::size_t room_;
  std::size_t bytes_ = 0;
  Branches branches_;
};

}  // namespace cledit::detail
