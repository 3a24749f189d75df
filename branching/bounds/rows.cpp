#include "branching/bounds/rows.hpp"

#include <algorithm>
#include <cstring>
#include <limits>

namespace cledit::detail {
namespace {

constexpr std::size_t kMostCells = std::size_t{1} << 30;
constexpr std::int32_t kLargestCoefficient = (1 << (kCoefficientBits - 1)) - 1;
constexpr std::size_t kLongestConflict = std::numeric_limits<std::uint16_t>::max();

// A vector is the same in any order, and a cycle in either direction.
std::uint32_t hash_of(std::span<const Term> terms) {
  std::uint64_t sum = 0;
  if (is_cycle(terms)) {
    for_each_coefficient(terms, [&](Vertex u, Vertex v, std::int32_t coefficient) {
      sum += mix((std::uint64_t{std::min(u, v)} << 32 | std::max(u, v)) * 2 + (coefficient > 0 ? 1 : 0));
    });
  } else {
    for (const Term& term : terms)
      sum += mix(std::uint64_t{term.vertex} * 32768 + static_cast<std::uint64_t>(term.entry + 16384));
  }
  return static_cast<std::uint32_t>(sum) | 1U;
}

}  // namespace

RowStore::RowStore(Vertex capacity, bool dense, Lookup lookup, std::size_t bytes)
    : lookup_(std::move(lookup)), bytes_(bytes), index_(capacity, dense) {}

void RowStore::clear() {
  index_.clear();
  ends_.clear();
  weights_.clear();
  rows_.clear();
  cells_.clear();
  terms_.clear();
  row_of_hash_.clear();
}

std::uint32_t RowStore::slot(Vertex u, Vertex v) {
  std::uint32_t& known = index_.at(u, v);
  if (known != PairIndex::kAbsent) return known;
  const Weight weight = lookup_(u, v);
  if (weight == kForbidden) return known = kForbiddenSlot;
  ends_.push_back({u, v});
  weights_.push_back(weight);
  work_ += 20;
  return known = static_cast<std::uint32_t>(ends_.size() - 1);
}

// The sizes allow for the copies that stepping and evaluating make, and for vectors that have just grown.
bool RowStore::can_hold(std::size_t rows, std::size_t cells, std::size_t slots) const {
  return 12 * cells + 100 * slots + 160 * rows <= bytes_ && cells <= kMostCells;
}

void RowStore::add(std::span<const Term> conflict, float multiplier) {
  const std::size_t pairs = pair_count(conflict);
  if (!can_hold(rows_.size(), cell_count() + pairs, slot_count() + pairs) ||
      slot_count() + pairs > kMostSlots || conflict.size() > kLongestConflict || !fits_a_proof(conflict)) {
    return;
  }
  const std::uint32_t hash = hash_of(conflict);
  std::uint32_t& known = row_of_hash_[hash];
  if (known != KeyTable::kAbsent) {
    rows_[known].multiplier += multiplier;
    rows_[known].mean += multiplier;
    rows_[known].idle_rounds = 0;
    return;
  }
  expand(conflict, expanded_);
  work_ += 4 * pairs + 2 * conflict.size();
  std::optional<Row> row = store(expanded_);
  if (!row) return;
  row->multiplier = row->mean = multiplier;
  row->first_term = static_cast<std::uint32_t>(terms_.size());
  row->terms = static_cast<std::uint16_t>(conflict.size());
  row->home = static_cast<std::uint8_t>(conflict[0].vertex);
  row->hash = hash;
  known = static_cast<std::uint32_t>(rows_.size());
  rows_.push_back(*row);
  terms_.insert(terms_.end(), conflict.begin(), conflict.end());
}

// Returns nothing for an inequality that no point can violate.
std::optional<Row> RowStore::store(const Inequality& inequality) {
  if (index_.is_hashed()) {
    for (const auto& [pair, coefficient] : inequality.summands) index_.prefetch(pair.u, pair.v);
  }
  Row row{};
  row.first_cell = static_cast<std::uint32_t>(cells_.size());
  row.right_side = static_cast<std::int32_t>(inequality.right_side);
  bool can_be_violated = false;
  for (const auto& [pair, coefficient] : inequality.summands) {
    const std::uint32_t at = slot(pair.u, pair.v);
    if (at == kForbiddenSlot) continue;
    // A coefficient that does not fit in one cell takes several.
    for (std::int32_t left = coefficient; left != 0; left -= coefficient_of(cells_.back()))
      cells_.push_back(make_cell(at, std::clamp(left, -kLargestCoefficient, kLargestCoefficient)));
    row.stiffness += static_cast<float>(coefficient) * static_cast<float>(coefficient);
    can_be_violated = can_be_violated || coefficient < 0;
  }
  row.cells = static_cast<std::uint32_t>(cells_.size() - row.first_cell);
  if (can_be_violated) return row;
  cells_.resize(row.first_cell);
  return std::nullopt;
}

void RowStore::compact() {
  std::size_t kept = 0;
  std::size_t cells = 0;
  std::size_t terms = 0;
  row_of_hash_.clear();
  for (Row row : rows_) {
    if (row.idle_rounds > kMostIdleRounds && row.mean == 0) continue;
    std::memmove(&cells_[cells], &cells_[row.first_cell], row.cells * sizeof(Cell));
    std::memmove(&terms_[terms], &terms_[row.first_term], row.terms * sizeof(Term));
    row.first_cell = static_cast<std::uint32_t>(std::exchange(cells, cells + row.cells));
    row.first_term = static_cast<std::uint32_t>(std::exchange(terms, terms + row.terms));
    row_of_hash_[row.hash] = static_cast<std::uint32_t>(kept);
    rows_[kept++] = row;
  }
  rows_.resize(kept);
  cells_.resize(cells);
  terms_.resize(terms);
  work_ += 20 * kept;
}

}  // namespace cledit::detail
