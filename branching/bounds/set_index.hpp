// Finds which of many vertex sets holds a pair or a conflict.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include <cassert>
#include "kernel/proof/packing.hpp"
#include "kernel/support/set_list.hpp"

namespace cledit::detail {

// The sets may overlap, and their vertices ascend.
class SetIndex {
 public:
  SetIndex(std::span<const std::vector<Vertex>> sets, Vertex capacity) : sets_(sets) {
    for (const std::vector<Vertex>& set : sets) {
      assert(std::is_sorted(set.begin(), set.end()));
      memberships_.add(set);
    }
    memberships_ = memberships_.transposed(capacity);
  }

  // The first set that holds all vertices of `terms`.
  std::optional<Vertex> find(std::span<const Term> terms) const {
    const auto rarer = [&](const Term& a, const Term& b) {
      return sets_of(a.vertex).size() < sets_of(b.vertex).size();
    };
    for (const Vertex set : sets_of(std::min_element(terms.begin(), terms.end(), rarer)->vertex)) {
      const auto is_inside = [&](const Term& term) {
        const std::span<const Vertex> sets = sets_of(term.vertex);
        return std::binary_search(sets.begin(), sets.end(), set);
      };
      if (std::all_of(terms.begin(), terms.end(), is_inside)) return set;
    }
    return std::nullopt;
  }

  std::optional<Vertex> find(Vertex u, Vertex v) const { return find({{{u, 0}, {v, 0}}}); }

  // Like find(), and gives the vertices their numbers in that set.
  std::optional<Vertex> localize(std::span<Term> terms) const {
    const std::optional<Vertex> set = find(terms);
    for (Term& term : terms.first(set ? terms.size() : 0)) term.vertex = position(*set, term.vertex);
    return set;
  }

  Vertex position(Vertex set, Vertex v) const {
    return static_cast<Vertex>(std::lower_bound(sets_[set].begin(), sets_[set].end(), v) -
                               sets_[set].begin());
  }

  std::span<const Vertex> sets_of(Vertex v) const { return memberships_[v]; }

 private:
  std::span<const std::vector<Vertex>> sets_;
  SetList memberships_;
};

}  // namespace cledit::detail
