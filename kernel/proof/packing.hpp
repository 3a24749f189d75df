// A packing of conflicts in exact integers: the evidence behind every lower bound.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <span>
#include <vector>

#include "kernel/model/weight.hpp"

namespace cledit::detail {

// A conflict is a list of terms, in one of two shapes. Below, x_uv = 1 for the pairs that are together.
//
// A vector b lists its non-zero entries. Every clustering has  -sum_{u<v} b_u b_v x_uv <= right-hand side,
// because t(t - 1) >= 0 for the sum t of b over each cluster.
//
// A cycle lists the vertices of a path in order, each with the entry 0. If each of its k steps stays in a
// cluster, so does the pair of its two ends:  sum x(steps) - x(ends) <= k - 1.
struct Term {
  Vertex vertex;
  std::int32_t entry;

  bool operator==(const Term&) const = default;
};

inline bool is_cycle(std::span<const Term> conflict) { return conflict.front().entry == 0; }

inline std::size_t pair_count(std::span<const Term> conflict) {
  return is_cycle(conflict) ? conflict.size() : conflict.size() * (conflict.size() - 1) / 2;
}

inline std::int64_t right_side(std::span<const Term> conflict) {
  if (is_cycle(conflict)) return std::ssize(conflict) - 2;
  std::int64_t sum = 0;
  for (const Term& term : conflict) sum += std::int64_t{term.entry} * (term.entry - 1) / 2;
  return sum;
}

// The checker takes no vector whose entries add up to more than this in magnitude.
inline bool fits_a_proof(std::span<const Term> conflict) {
  std::int64_t magnitude = 0;
  for (const Term& term : conflict) magnitude += std::abs(term.entry);
  return magnitude <= 8192;
}

// Visits (u, v, coefficient) for each pair of the conflict. Each clustering has
// right_side + sum coefficient * x_uv >= 0.
template <class Visit>
void for_each_coefficient(std::span<const Term> conflict, Visit visit) {
  if (is_cycle(conflict)) {
    for (std::size_t i = 1; i < conflict.size(); ++i) visit(conflict[i].vertex, conflict[i - 1].vertex, -1);
    visit(conflict.back().vertex, conflict.front().vertex, 1);
    return;
  }
  for (std::size_t i = 1; i < conflict.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j)
      visit(conflict[i].vertex, conflict[j].vertex, conflict[i].entry * conflict[j].entry);
  }
}

// Conflicts, each with a multiplier.
template <class Multiplier>
class ConflictList {
 public:
  std::size_t size() const { return multipliers_.size(); }
  std::span<const Term> terms(std::size_t i) const {
    return {terms_.data() + first_[i], first_[i + 1] - first_[i]};
  }
  Multiplier multiplier(std::size_t i) const { return multipliers_[i]; }

  void reserve(std::size_t conflicts, std::size_t terms) {
    first_.reserve(conflicts + 1);
    multipliers_.reserve(conflicts);
    terms_.reserve(terms);
  }
  std::size_t bytes() const {
    return terms_.size() * sizeof(Term) + size() * (sizeof(std::size_t) + sizeof(Multiplier));
  }

  void add(std::span<const Term> conflict, Multiplier multiplier) {
    terms_.insert(terms_.end(), conflict.begin(), conflict.end());
    first_.push_back(terms_.size());
    multipliers_.push_back(multiplier);
  }
  void add_triple(Vertex centre, Vertex end, Vertex other_end, Multiplier multiplier) {
    add({{{centre, -1}, {end, 1}, {other_end, 1}}}, multiplier);
  }
  void add_cycle(std::span<const Vertex> path, Multiplier multiplier) {
    for (const Vertex v : path) terms_.push_back({v, 0});
    add({}, multiplier);
  }

  void clear() {
    terms_.clear();
    first_.resize(1);
    multipliers_.clear();
  }
  bool operator==(const ConflictList&) const = default;

 private:
  std::vector<Term> terms_;
  std::vector<std::size_t> first_{0};
  std::vector<Multiplier> multipliers_;
};

// Vectors b that need not be conflicts. The sum of b over each cluster has a square of at least 0, so
//     -2 sum_{u<v} b_u b_v x_uv <= sum b_u^2.
// Their multiplier is one unit, so that their entries are real numbers in fixed point.
struct SemidefiniteVectors {
  // Sums of products then stay within 64 bits.
  static constexpr std::int32_t kLargestEntry = 1 << 26;

  std::size_t count = 0;
  std::vector<Vertex> vertices;
  std::vector<std::int32_t> entries;  // For each of those vertices, its entry in each vector.

  std::span<const std::int32_t> of(std::size_t i) const {
    return std::span(entries).subspan(i * count, count);
  }
  bool operator==(const SemidefiniteVectors&) const = default;
};

// Multipliers count in units of 2^-shift.
struct Packing {
  ConflictList<std::int64_t> conflicts;
  int shift = 0;
  SemidefiniteVectors semidefinite{};
  bool operator==(const Packing&) const = default;
};

// Conflicts that share no weight, and the sum of what they cost.
struct DisjointBound {
  Packing packing;
  Weight bound = 0;
};

}  // namespace cledit::detail
