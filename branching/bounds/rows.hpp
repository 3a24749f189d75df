// The inequalities of a fractional packing, each a row of (pair, coefficient) with a right-hand side.
//
// Each pair that some row uses has a number, its slot. Nothing that reads the rows knows what kind of
// conflict they came from.
#pragma once

#include <bit>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "branching/team.hpp"
#include "kernel/proof/packing.hpp"
#include "kernel/support/pair_index.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

// A conflict at 0 for longer is no longer stepped, and is dropped once its average is negligible.
inline constexpr int kMostIdleRounds = 1;
inline constexpr float kNegligibleMultiplier = 0.0005F;

// A row of this many cells steps alone.
inline constexpr std::uint32_t kLongRow = 2000;

// A pair in a row: the pair's slot above, and its signed coefficient in the low 6 bits.
using Cell = std::uint32_t;
inline constexpr int kCoefficientBits = 6;
inline constexpr std::size_t kMostSlots = std::size_t{1} << (32 - kCoefficientBits);

constexpr Cell make_cell(std::uint32_t slot, int coefficient) {
  return (slot << kCoefficientBits) | (static_cast<Cell>(coefficient) & ((1U << kCoefficientBits) - 1));
}
constexpr std::uint32_t slot_of(Cell cell) { return cell >> kCoefficientBits; }
constexpr int coefficient_of(Cell cell) {
  return static_cast<std::int32_t>(cell << (32 - kCoefficientBits)) >> (32 - kCoefficientBits);
}

// An inequality in the ascent, with its multiplier.
struct Row {
  std::uint32_t first_cell;
  std::uint32_t cells;
  std::uint32_t live_cells;  // The first so many are stepped in this round, if any.
  float multiplier;
  float mean;  // A moving average of the multiplier.
  std::int32_t right_side;
  float stiffness;  // The sum of the squared coefficients.
  std::uint32_t first_term;
  std::uint16_t terms;
  std::uint8_t idle_rounds;
  std::uint8_t home;  // Decides its share. Stars of one centre overlap most, so they get the same.
  std::uint32_t hash;
};

class RowStore {
 public:
  using Lookup = std::function<Weight(Vertex, Vertex)>;
  static constexpr std::uint32_t kForbiddenSlot = PairIndex::kAbsent - 1;

  // `lookup` gives the weight of a pair, to several threads at once. Past `bytes` no row is added.
  RowStore(Vertex capacity, bool dense, Lookup lookup, std::size_t bytes);

  void clear();
  // The most clusters, which tighten the rows that are added from now on.
  void limit_clusters(std::size_t most) { most_clusters_ = most; }
  std::size_t most_clusters() const { return most_clusters_; }
  // Makes the slot if it is new. A forbidden pair has x = 0, and gets none.
  std::uint32_t slot(Vertex u, Vertex v);
  // Adds the inequality of each conflict from `next` on, with its multiplier times `factor`. If a conflict
  // has a row already, the multiplier is added to that. It ends after about kWorkAtOnce, and returns where to
  // go on.
  template <class Multiplier>
  std::size_t add(const ConflictList<Multiplier>& conflicts, std::size_t next, double factor,
                  const Team& team) {
    for (const Work before = work_;
         next < conflicts.size() && with_cache_misses(work_ - before) < kWorkAtOnce; add_offers(team)) {
      offers_.clear();
      for (std::size_t pairs = 0; next < conflicts.size() && pairs < kPairsAtOnce; ++next) {
        offers_.push_back({conflicts.terms(next), static_cast<float>(factor * conflicts.multiplier(next))});
        pairs += pair_count(conflicts.terms(next));
      }
    }
    return next;
  }
  // Removes the rows that are idle and have no mean. Their slots stay.
  void compact();

  bool can_hold(std::size_t rows, std::size_t cells, std::size_t slots) const;
  std::size_t bytes_left() const;
  bool is_full() const { return !can_hold(rows_.size(), cell_count(), slot_count()); }

  std::span<Row> all() { return rows_; }
  std::span<const Row> all() const { return rows_; }
  std::span<const Cell> cells() const { return cells_; }
  std::span<const Cell> cells(const Row& row) const { return cells().subspan(row.first_cell, row.cells); }
  // Their order is free.
  std::span<Cell> cells(const Row& row) { return std::span(cells_).subspan(row.first_cell, row.cells); }
  // Where the row came from, for proofs and warm starts.
  std::span<const Term> conflict(const Row& row) const {
    return std::span(terms_).subspan(row.first_term, row.terms);
  }
  std::size_t term_count() const { return terms_.size(); }
  std::size_t cell_count() const { return cells_.size(); }

  // For each slot, the sum over the rows that use it of `amount(index of the row)`.
  template <class Amount>
  std::vector<float> loads(Amount amount) const {
    std::vector<float> by_slot(slot_count());
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      for (const Cell cell : cells(rows_[i]))
        by_slot[slot_of(cell)] += amount(i) * static_cast<float>(std::abs(coefficient_of(cell)));
    }
    return by_slot;
  }

  std::size_t slot_count() const { return ends_.size(); }
  // slot_count() or more for a pair without a slot.
  std::size_t find_slot(Vertex u, Vertex v) const { return index_.find(u, v); }
  void prefetch(Pair pair) const { index_.prefetch(pair.u, pair.v); }
  Pair ends(std::size_t slot) const { return ends_[slot]; }
  Weight weight(std::size_t slot) const { return weights_[slot]; }
  Weight weight(Pair pair) const { return lookup_(pair.u, pair.v); }

  // Visits to slots take longer once the slots outgrow the cache, so they count for more.
  Work with_cache_misses(Work visits) const {
    return visits + visits * static_cast<Work>(std::bit_width(slot_count() / kCachedSlots)) * 2 / 3;
  }
  Work take_work() { return with_cache_misses(std::exchange(work_, 0)); }

 private:
  static constexpr std::size_t kPairsAtOnce = 1 << 15;
  static constexpr Work kWorkAtOnce = 10'000'000;
  static constexpr std::size_t kCachedSlots = 200'000;

  struct Offer {
    std::span<const Term> conflict;
    float multiplier;
  };
  // What one thread has found out about its share of the offers.
  struct alignas(64) Findings {
    std::vector<std::uint32_t> hashes;  // For each offer. One that does not fit has 0.
    std::vector<Pair> pairs;            // Of those that had no row.
    std::vector<std::uint32_t> slots;   // Of those pairs, as far as they had one.
    std::vector<std::size_t> first_pair;
    std::vector<std::uint32_t> missing;  // The places of the pairs that had none.
    std::vector<Weight> weights;         // Of those pairs.
  };

  void add_offers(const Team& team);
  bool fits(std::span<const Term> conflict) const;
  void look_up(std::span<const Offer> offers, Findings& found) const;
  void make_slots(Findings& found);
  std::uint32_t new_slot(Pair pair, Weight weight);
  void store_all(std::span<const Offer> offers, const Findings& found);
  void store(const Offer& offer, std::uint32_t hash, std::span<const std::uint32_t> slots);

  Lookup lookup_;
  std::size_t bytes_;
  std::size_t most_clusters_ = kNoLimit;
  bool index_is_dense_;
  Work work_ = 0;

  PairIndex index_;
  std::vector<Pair> ends_;
  std::vector<Weight> weights_;

  std::vector<Row> rows_;
  std::vector<Cell> cells_;
  std::vector<Term> terms_;
  KeyTable row_of_hash_;
  std::vector<Offer> offers_;
  std::vector<Findings> findings_;
};

}  // namespace cledit::detail
