// The inequalities of a fractional packing, each a row of (pair, coefficient) with a right-hand side.
//
// Each pair that some row uses has a number, its slot. Nothing that reads the rows knows what kind of
// conflict they came from.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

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
  std::uint32_t live_cells;  // The first so many are stepped in this round.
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

  // `lookup` gives the weight of a pair. Past `bytes` no row is added.
  RowStore(Vertex capacity, bool dense, Lookup lookup, std::size_t bytes);

  void clear();
  // Makes the slot if it is new. A forbidden pair has x = 0, and gets none.
  std::uint32_t slot(Vertex u, Vertex v);
  // Adds the conflict's inequality, or adds `multiplier` to the row that it has already.
  void add(std::span<const Term> conflict, float multiplier);
  // Removes the rows that are idle and have no mean. Their slots stay.
  void compact();

  bool can_hold(std::size_t rows, std::size_t cells, std::size_t slots) const;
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
  std::size_t cell_count() const { return cells_.size(); }

  std::size_t slot_count() const { return ends_.size(); }
  // slot_count() or more for a pair without a slot.
  std::size_t find_slot(Vertex u, Vertex v) const { return index_.find(u, v); }
  Pair ends(std::size_t slot) const { return ends_[slot]; }
  Weight weight(std::size_t slot) const { return weights_[slot]; }
  Weight weight(Pair pair) const { return lookup_(pair.u, pair.v); }

  Work take_work() { return std::exchange(work_, 0); }

 private:
  std::optional<Row> store(const Inequality& inequality);

  Lookup lookup_;
  std::size_t bytes_;
  Work work_ = 0;

  PairIndex index_;
  std::vector<Pair> ends_;
  std::vector<Weight> weights_;

  std::vector<Row> rows_;
  std::vector<Cell> cells_;
  std::vector<Term> terms_;
  KeyTable row_of_hash_;
  Inequality expanded_;
};

}  // namespace cledit::detail
