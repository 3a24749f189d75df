#include "solver/schedule/open_nodes.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace cledit::detail {

namespace {

constexpr unsigned kMostOpenNodes = 20'000;

}  // namespace

bool OpenNodes::is_full() const { return bytes_ > room_ || branches_.size() > kMostOpenNodes; }

Weight OpenNodes::least_bound() const {
  Weight least = kInfinite;
  for (const Item& branch : branches_) least = std::min(least, branch->bound);
  return least;
}

void OpenNodes::add(Item branch) {
  bytes_ += branch->bytes();
  branches_.push_back(std::move(branch));
}

template <class Key>
OpenNodes::Item OpenNodes::take_least(Key key) {
  assert(!empty());
  std::iter_swap(std::min_element(branches_.begin(), branches_.end(),
                                  [&](const Item& a, const Item& b) { return key(*a) < key(*b); }),
                 branches_.end() - 1);
  Item taken = std::move(branches_.back());
  branches_.pop_back();
  bytes_ -= taken->bytes();
  return taken;
}

OpenNodes::Item OpenNodes::take_least_bound() {
  return take_least([](const Branch& branch) { return std::pair(branch.bound, -branch.origin.gap); });
}
OpenNodes::Item OpenNodes::take_smallest() {
  return take_least([](const Branch& branch) { return branch.origin.gap; });
}
OpenNodes::Item OpenNodes::take_largest() {
  return take_least([](const Branch& branch) { return -branch.origin.gap; });
}

}  // namespace cledit::detail
