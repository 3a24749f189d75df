// Maps pairs of vertices to numbers: a hash table while few of them have one, and else a table of all.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "kernel/model/weight.hpp"
#include "kernel/support/random.hpp"

namespace cledit::detail {

// Calls `visit` with each number below `count`, and `fetch` with the same some steps earlier. That hides the
// wait for memory in a loop of lookups.
template <class Fetch, class Visit>
void visit_fetched(std::size_t count, Fetch fetch, Visit visit) {
  constexpr std::size_t kAhead = 16;
  for (std::size_t i = 0; i < count; ++i) {
    if (i + kAhead < count) fetch(i + kAhead);
    visit(i);
  }
}

// Open addressing from non-zero keys to numbers. The standard containers allocate for each entry, and
// Boost has no flat hash map before 1.81.
class KeyTable {
 public:
  static constexpr std::uint32_t kAbsent = ~std::uint32_t{0};

  // It shrinks if it was mostly empty, or each small node would pay for the size of the root.
  void clear() {
    cells_.assign(std::min(cells_.size(), std::bit_ceil(8 * used_ + 16)), Cell{});
    used_ = 0;
  }
  void reserve(std::size_t keys) {
    if (bytes_for(keys) > bytes()) grow(bytes_for(keys) / sizeof(Cell));
  }
  static std::size_t bytes_for(std::size_t keys) { return std::bit_ceil(3 * keys / 2) * sizeof(Cell); }
  std::uint32_t find(std::uint64_t key) const { return cells_[place(key)].value; }
  void prefetch(std::uint64_t key) const { __builtin_prefetch(&cells_[mix(key) & (cells_.size() - 1)]); }
  // Inserts kAbsent for a new key.
  std::uint32_t& operator[](std::uint64_t key) {
    if (4 * used_ >= 3 * cells_.size()) grow(2 * cells_.size());
    Cell& cell = cells_[place(key)];
    used_ += static_cast<std::size_t>(cell.key == 0);
    cell.key = key;
    return cell.value;
  }
  std::size_t bytes() const { return cells_.size() * sizeof(Cell); }
  template <class Visit>
  void for_each(Visit visit) const {
    for (const Cell& cell : cells_) {
      if (cell.key != 0) visit(cell.key, cell.value);
    }
  }

 private:
  struct Cell {
    [[gnu::packed]] std::uint64_t key = 0;  // So that a cell has 12 bytes.
    std::uint32_t value = kAbsent;
  };

  std::size_t place(std::uint64_t key) const {
    std::size_t i = mix(key) & (cells_.size() - 1);
    while (cells_[i].key != 0 && cells_[i].key != key) i = (i + 1) & (cells_.size() - 1);
    return i;
  }
  void grow(std::size_t cells) {
    std::vector<Cell> old(cells);
    old.swap(cells_);
    for (const Cell& cell : old) {
      if (cell.key != 0) cells_[place(cell.key)] = cell;
    }
  }

  std::vector<Cell> cells_{16};
  std::size_t used_ = 0;
};

class PairIndex {
 public:
  static constexpr std::uint32_t kAbsent = KeyTable::kAbsent;

  // With `table`, it is a table from the start. That takes 4 bytes for each pair.
  PairIndex(Vertex size, bool table)
      : keys_(key(0, size)), stays_table_(table), table_(table ? keys_ : 0, kAbsent) {}

  void clear() {
    // A table that it has turned into stays only while that is well used.
    if (!stays_table_) {
      const auto absent = static_cast<std::size_t>(std::count(table_.begin(), table_.end(), kAbsent));
      if (!is_table_better(KeyTable::bytes_for(table_.size() - absent)))
        table_ = std::vector<std::uint32_t>();
    }
    std::fill(table_.begin(), table_.end(), kAbsent);
    hashed_.clear();
  }
  void reserve(std::size_t pairs) {
    if (table_.empty()) is_table_better(KeyTable::bytes_for(pairs)) ? become_table() : hashed_.reserve(pairs);
  }
  std::uint32_t find(Vertex u, Vertex v) const {
    return table_.empty() ? hashed_.find(key(u, v)) : table_[key(u, v)];
  }
  void prefetch(Vertex u, Vertex v) const {
    table_.empty() ? hashed_.prefetch(key(u, v)) : __builtin_prefetch(&table_[key(u, v)]);
  }
  // The reference holds until the next call.
  std::uint32_t& at(Vertex u, Vertex v) {
    if (table_.empty() && is_table_better(hashed_.bytes())) become_table();
    return table_.empty() ? hashed_[key(u, v)] : table_[key(u, v)];
  }

 private:
  // It is not 0 for two different vertices.
  static std::uint64_t key(Vertex u, Vertex v) {
    const std::uint64_t later = std::max(u, v);
    return later * (later + 1) / 2 + std::min(u, v);
  }
  bool is_table_better(std::size_t hashed_bytes) const {
    return keys_ * sizeof(std::uint32_t) <= hashed_bytes;
  }
  void become_table() {
    table_.assign(keys_, kAbsent);
    hashed_.for_each([this](std::uint64_t key, std::uint32_t value) { table_[key] = value; });
    hashed_ = {};
  }

  std::uint64_t keys_;
  bool stays_table_;
  std::vector<std::uint32_t> table_;
  KeyTable hashed_;
};

}  // namespace cledit::detail
