// A packing of conflicts in exact integers: the evidence behind every lower bound.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "kernel/model/weight.hpp"

namespace cledit::detail {

// One non-zero entry of a conflict b. With x_uv = 1 for the pairs that are together, every clustering
// has  -sum_{u<v} b_u b_v x_uv <= slack(b),  because t(t - 1) >= 0 for the sum t of b over each cluster.
struct Term {
  Vertex vertex;
  std::int32_t entry;
  bool operator==(const Term&) const = default;
};

inline std::int64_t slack(std::span<const Term> conflict) {
  std::int64_t sum = 0;
  for (const Term& term : conflict) sum += term.entry * (term.entry - 1) / 2;
  return sum;
}

// What a conflict says of each clustering:  slack + sum coefficient * x_uv >= 0.
struct Inequality {
  struct Summand {
    Pair pair;
    std::int32_t coefficient;
  };

  std::vector<Summand> summands;
  std::int64_t slack = 0;
};

inline void expand(std::span<const Term> conflict, Inequality& inequality) {
  inequality.slack = slack(conflict);
  inequality.summands.resize(conflict.size() * (conflict.size() - 1) / 2);
  auto next = inequality.summands.begin();
  for (std::size_t i = 1; i < conflict.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j)
      *next++ = {{conflict[i].vertex, conflict[j].vertex}, conflict[i].entry * conflict[j].entry};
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

  void add(std::span<const Term> conflict, Multiplier multiplier) {
    terms_.insert(terms_.end(), conflict.begin(), conflict.end());
    first_.push_back(terms_.size());
    multipliers_.push_back(multiplier);
  }
  void add_triple(Vertex centre, Vertex end, Vertex other_end, Multiplier multiplier) {
    add({{{centre, -1}, {end, 1}, {other_end, 1}}}, multiplier);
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

// Multipliers count in units of 2^-shift.
struct Packing {
  ConflictList<std::int64_t> conflicts;
  int shift = 0;
  bool operator==(const Packing&) const = default;
};

}  // namespace cledit::detail
