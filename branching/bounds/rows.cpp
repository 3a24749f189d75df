#include "branching/bounds/rows.hpp"

#include <algorithm>
#include <cstring>
#include <limits>

namespace cledit::detail {
namespace {

constexpr std::size_t kMostCells = std::size_t{1} << 30;
constexpr std::int32_t kLargestCoefficient = (1 << (kCoefficientBits - 1)) - 1;
constexpr std::size_t kLongestConflict = std::numeric_limits<std::uint16_t>::max();

// The sizes allow for the copies that stepping and evaluating make, and for vectors that have just grown.
std::size_t bytes_for(std::size_t rows, std::size_t cells, std::size_t slots) {
  return 12 * cells + 105 * slots + 160 * rows;
}

// A vector is the same in any order, and a cycle in either direction.
std::uint32_t hash_of(std::span<const Term> terms) {
  std::uint64_t sum = 0;
  if (kind_of(terms) != ConflictKind::kVector) {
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
    : lookup_(std::move(lookup)), bytes_(bytes), index_is_dense_(dense), index_(capacity, dense) {}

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
  return known != PairIndex::kAbsent ? known : known = new_slot({u, v}, lookup_(u, v));
}

std::uint32_t RowStore::new_slot(Pair pair, Weight weight) {
  if (weight == kForbidden) return kForbiddenSlot;
  ends_.push_back(pair);
  weights_.push_back(weight);
  work_ += index_is_dense_ ? 20 : 60;
  return static_cast<std::uint32_t>(ends_.size() - 1);
}

bool RowStore::can_hold(std::size_t rows, std::size_t cells, std::size_t slots) const {
  return bytes_for(rows, cells, slots) <= bytes_ && cells <= kMostCells;
}

std::size_t RowStore::bytes_left() const {
  return bytes_ - std::min(bytes_, bytes_for(rows_.size(), cell_count(), slot_count()));
}

bool RowStore::fits(std::span<const Term> conflict) const {
  const std::size_t pairs = pair_count(conflict);
  return can_hold(rows_.size(), cell_count() + pairs, slot_count() + pairs) &&
         slot_count() + pairs <= kMostSlots;
}

// Most of the time goes to waiting for memory. So all is looked up first, which threads can do side by side.
void RowStore::add_offers(const Team& team) {
  work_ += 10 * offers_.size();
  findings_.resize(team.size);
  team.run([&](Share share) { look_up(share.of(offers_), findings_[share.index]); });
  for (Share share{0, team.size}; share.index < share.count; ++share.index) {
    make_slots(findings_[share.index]);
    store_all(share.of(offers_), findings_[share.index]);
  }
}

void RowStore::look_up(std::span<const Offer> offers, Findings& found) const {
  found.hashes.clear();
  for (const auto& [conflict, multiplier] : offers) {
    const bool is_taken = fits(conflict) && conflict.size() <= kLongestConflict && fits_a_proof(conflict);
    found.hashes.push_back(is_taken ? hash_of(conflict) : 0);
  }
  std::vector<Pair>& pairs = found.pairs;
  pairs.clear();
  found.first_pair.clear();
  const auto fetch_row = [&](std::size_t i) { row_of_hash_.prefetch(found.hashes[i]); };
  visit_fetched(offers.size(), fetch_row, [&](std::size_t i) {
    found.first_pair.push_back(pairs.size());
    if (found.hashes[i] == 0 || row_of_hash_.find(found.hashes[i]) != KeyTable::kAbsent) return;
    pairs.resize(pairs.size() + pair_count(offers[i].conflict));
    Pair* next = &pairs[found.first_pair[i]];
    for_each_coefficient(offers[i].conflict, [&](Vertex u, Vertex v, std::int32_t) { *next++ = {u, v}; });
  });
  found.slots.resize(pairs.size());
  visit_fetched(
      pairs.size(), [&](std::size_t i) { prefetch(pairs[i]); },
      [&](std::size_t i) { found.slots[i] = index_.find(pairs[i].u, pairs[i].v); });
  found.missing.clear();
  for (std::uint32_t i = 0; i < pairs.size(); ++i) {
    if (found.slots[i] == PairIndex::kAbsent) found.missing.push_back(i);
  }
  found.weights.clear();
  for (const std::uint32_t i : found.missing) found.weights.push_back(weight(pairs[i]));
}

// Makes none if they might not all fit. store() then makes those that do.
void RowStore::make_slots(Findings& found) {
  const std::size_t slots = slot_count() + found.missing.size();
  if (slots > kMostSlots || !can_hold(rows_.size(), cell_count() + found.pairs.size(), slots)) return;
  const auto pair_at = [&](std::size_t i) { return found.pairs[found.missing[i]]; };
  visit_fetched(
      found.missing.size(), [&](std::size_t i) { prefetch(pair_at(i)); },
      [&](std::size_t i) {
        std::uint32_t& known = index_.at(pair_at(i).u, pair_at(i).v);
        if (known == PairIndex::kAbsent) known = new_slot(pair_at(i), found.weights[i]);
        found.slots[found.missing[i]] = known;
      });
}

void RowStore::store_all(std::span<const Offer> offers, const Findings& found) {
  const auto fetch_row = [&](std::size_t i) { row_of_hash_.prefetch(found.hashes[i]); };
  visit_fetched(offers.size(), fetch_row, [&](std::size_t i) {
    if (found.hashes[i] == 0) return;
    if (const std::uint32_t known = row_of_hash_.find(found.hashes[i]); known != KeyTable::kAbsent) {
      rows_[known].multiplier += offers[i].multiplier;
      rows_[known].mean += offers[i].multiplier;
      rows_[known].idle_rounds = 0;
    } else if (fits(offers[i].conflict)) {
      store(offers[i], found.hashes[i], std::span(found.slots).subspan(found.first_pair[i]));
    }
  });
}

// Leaves out an inequality that no point can violate.
void RowStore::store(const Offer& offer, std::uint32_t hash, std::span<const std::uint32_t> slots) {
  const std::span<const Term> conflict = offer.conflict;
  work_ += 4 * pair_count(conflict) + 2 * conflict.size();
  Row row{};
  row.first_cell = static_cast<std::uint32_t>(cells_.size());
  row.right_side = static_cast<std::int32_t>(right_side(conflict, most_clusters_));
  bool can_be_violated = false;
  auto found = slots.begin();
  for_each_coefficient(conflict, [&](Vertex u, Vertex v, std::int32_t coefficient) {
    const std::uint32_t at = *found != PairIndex::kAbsent ? *found : slot(u, v);
    ++found;
    if (at == kForbiddenSlot) return;
    // A coefficient that does not fit in one cell takes several.
    for (std::int32_t left = coefficient; left != 0; left -= coefficient_of(cells_.back()))
      cells_.push_back(make_cell(at, std::clamp(left, -kLargestCoefficient, kLargestCoefficient)));
    row.stiffness += static_cast<float>(coefficient) * static_cast<float>(coefficient);
    can_be_violated = can_be_violated || coefficient < 0 || row.right_side < 0;
  });
  if (!can_be_violated) return cells_.resize(row.first_cell);
  row.cells = static_cast<std::uint32_t>(cells_.size() - row.first_cell);
  row.multiplier = row.mean = offer.multiplier;
  row.first_term = static_cast<std::uint32_t>(terms_.size());
  row.terms = static_cast<std::uint16_t>(conflict.size());
  row.home = static_cast<std::uint8_t>(conflict[0].vertex);
  row.hash = hash;
  row_of_hash_[hash] = static_cast<std::uint32_t>(rows_.size());
  rows_.push_back(row);
  terms_.insert(terms_.end(), conflict.begin(), conflict.end());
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
    rows_[kept++] = row;
  }
  rows_.resize(kept);
  visit_fetched(
      kept, [&](std::size_t i) { row_of_hash_.prefetch(rows_[i].hash); },
      [&](std::size_t i) { row_of_hash_[rows_[i].hash] = static_cast<std::uint32_t>(i); });
  cells_.resize(cells);
  terms_.resize(terms);
  work_ += 20 * kept;
}

}  // namespace cledit::detail
