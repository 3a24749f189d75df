// Finds which of many vertex sets holds a pair or a conflict.
#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include "kernel/proof/packing.hpp"

namespace cledit::detail {

// The sets may overlap, and their vertices ascend.
class SetIndex {
 public:
  SetIndex(std::span<const std::vector<Vertex>> sets, Vertex capacity)
      : sets_(sets), first_(std::size_t{capacity} + 1) {
    for (const std::vector<Vertex>& set : sets) {
      for (const Vertex v : set) ++first_[v];
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    memberships_.resize(first_.back());
    for (auto set = static_cast<Vertex>(sets.size()); set-- > 0;) {
      for (const Vertex v : sets[set]) memberships_[--first_[v]] = set;
    }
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

  std::span<const Vertex> sets_of(Vertex v) const {
    return std::span(memberships_).subspan(first_[v], first_[v + 1] - first_[v]);
  }

 private:
  std::span<const std::vector<Vertex>> sets_;
  std::vector<std::size_t> first_;
  std::vector<Vertex> memberships_;
};

}  // namespace cledit::detail
