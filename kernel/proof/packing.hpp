// A packing of conflicts in exact integers: the evidence behind every lower bound.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <vector>

#include "kernel/model/cluster_limits.hpp"
#include "kernel/model/weight.hpp"

namespace cledit::detail {

// A conflict is a list of terms, in one of four shapes. Below, x_uv = 1 for the pairs that are together.
//
// A vector b lists its non-zero entries. Every clustering has  -sum_{u<v} b_u b_v x_uv <= right-hand side,
// because t(t - 1) >= 0 for the sum t of b over each cluster. Few clusters make the sum of those greater.
//
// A cycle lists the vertices of a path in order, each with the entry 0. If each of its k steps stays in a
// cluster, so does the pair of its two ends:  sum x(steps) - x(ends) <= k - 1.
//
// An odd cycle lists the vertices of a closed walk. Each entry says whether the step to the next vertex stays
// or crosses, and an odd number cross. With two clusters, some step does not do as it says.
//
// A room lists a vertex and then its partners, each with its members as the entry. The first entry holds how
// many more members the limit on size allows:  sum members * x(vertex, partner) <= room.
struct Term {
  Vertex vertex;
  std::int32_t entry;

  bool operator==(const Term&) const = default;
};

// No vector has such entries. The first entry of a room is kRoom plus the room.
inline constexpr std::int32_t kStays = 1 << 28;
inline constexpr std::int32_t kCrosses = kStays + 1;
inline constexpr std::int32_t kRoom = 1 << 29;

enum class ConflictKind { kVector, kCycle, kOddCycle, kRoom };

inline ConflictKind kind_of(std::span<const Term> conflict) {
  const std::int32_t entry = conflict.front().entry;
  if (entry < kStays) return entry == 0 ? ConflictKind::kCycle : ConflictKind::kVector;
  return entry < kRoom ? ConflictKind::kOddCycle : ConflictKind::kRoom;
}

inline std::size_t pair_count(std::span<const Term> conflict) {
  const ConflictKind kind = kind_of(conflict);
  if (kind == ConflictKind::kVector) return conflict.size() * (conflict.size() - 1) / 2;
  return conflict.size() - (kind == ConflictKind::kRoom ? 1 : 0);
}

// The quotient, rounded down. `clusters` is a count of vertices, or kNoLimit.
constexpr std::int64_t even_share(std::int64_t sum, std::size_t clusters) {
  if (clusters == kNoLimit) return 0;
  const auto count = static_cast<std::int64_t>(clusters);
  return (sum - (sum < 0 ? count - 1 : 0)) / count;
}

// With at most `clusters` clusters, the sum of t(t - 1) / 2 is least where their sums t are most even.
inline std::int64_t right_side(std::span<const Term> conflict, std::size_t clusters = kNoLimit) {
  switch (kind_of(conflict)) {
    case ConflictKind::kCycle:
      return std::ssize(conflict) - 2;
    case ConflictKind::kOddCycle:
      return std::ranges::count(conflict, kStays, &Term::entry) - 1;
    case ConflictKind::kRoom:
      return conflict.front().entry - kRoom;
    case ConflictKind::kVector:
      break;
  }
  std::int64_t side = 0;
  std::int64_t sum = 0;
  for (const Term& term : conflict) {
    side += std::int64_t{term.entry} * (term.entry - 1) / 2;
    sum += term.entry;
  }
  const std::int64_t share = even_share(sum, clusters);
  return share == 0 ? side
                    : side - share * sum + static_cast<std::int64_t>(clusters) * share * (share + 1) / 2;
}

// The checker takes no vector whose entries add up to more than this in magnitude.
inline bool fits_a_proof(std::span<const Term> conflict) {
  std::int64_t magnitude = 0;
  for (const Term& term : conflict) magnitude += std::abs(term.entry);
  return kind_of(conflict) != ConflictKind::kVector || magnitude <= 8192;
}

// Visits (u, v, coefficient) for each pair of the conflict. Each clustering has
// right_side + sum coefficient * x_uv >= 0.
template <class Visit>
void for_each_coefficient(std::span<const Term> conflict, Visit visit) {
  const Vertex first = conflict.front().vertex;
  switch (kind_of(conflict)) {
    case ConflictKind::kCycle:
      for (std::size_t i = 1; i < conflict.size(); ++i) visit(conflict[i].vertex, conflict[i - 1].vertex, -1);
      visit(conflict.back().vertex, first, 1);
      break;
    case ConflictKind::kOddCycle:
      for (std::size_t i = 0; i < conflict.size(); ++i)
        visit(conflict[i].vertex, conflict[(i + 1) % conflict.size()].vertex,
              conflict[i].entry == kStays ? -1 : 1);
      break;
    case ConflictKind::kRoom:
      for (const Term& partner : conflict.subspan(1)) visit(first, partner.vertex, -partner.entry);
      break;
    case ConflictKind::kVector:
      for (std::size_t i = 1; i < conflict.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j)
          visit(conflict[i].vertex, conflict[j].vertex, conflict[i].entry * conflict[j].entry);
      }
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

  bool has(ConflictKind kind) const {
    for (std::size_t i = 0; i < size(); ++i) {
      if (kind_of(terms(i)) == kind) return true;
    }
    return false;
  }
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
//     -2 sum_{u<v} b_u b_v x_uv <= sum b_u^2,
// and with at most K clusters, (sum b)^2 / K less than that.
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
  bool uses_limits = false;  // It holds only under the limits on clusters.
  bool operator==(const Packing&) const = default;
};

// Conflicts that share no weight, and the sum of what they cost.
struct DisjointBound {
  Packing packing;
  Weight bound = 0;
};

}  // namespace cledit::detail
