// Sets of numbers, stored one after the other.
#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "kernel/model/weight.hpp"

namespace cledit::detail {

class SetList {
 public:
  std::size_t size() const { return first_.size() - 1; }
  std::span<const Vertex> operator[](std::size_t i) const {
    return {members_.data() + first_[i], first_[i + 1] - first_[i]};
  }
  std::size_t member_count() const { return members_.size(); }

  void add(std::span<const Vertex> set) {
    members_.insert(members_.end(), set.begin(), set.end());
    first_.push_back(members_.size());
  }

  // For each number below `count`, the sets that hold it.
  SetList transposed(std::size_t count) const {
    SetList result;
    result.first_.assign(count + 1, 0);
    for (const Vertex member : members_) ++result.first_[member];
    std::partial_sum(result.first_.begin(), result.first_.end(), result.first_.begin());
    result.members_.resize(members_.size());
    for (auto set = static_cast<Vertex>(size()); set-- > 0;) {
      for (const Vertex member : (*this)[set]) result.members_[--result.first_[member]] = set;
    }
    return result;
  }

 private:
  std::vector<std::size_t> first_{0};
  std::vector<Vertex> members_;
};

}  // namespace cledit::detail
