// Maps pairs of vertices to numbers: a table for few vertices, a hash table for many.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "kernel/model/weight.hpp"
#include "kernel/support/random.hpp"

namespace cledit::detail {

// Open addressing from non-zero keys to numbers. The standard containers allocate for each entry, and
// Boost has no flat hash map before 1.81.
class KeyTable {
 public:
  static constexpr std::uint32_t kAbsent = ~std::uint32_t{0};

  void clear() {
    std::fill(cells_.begin(), cells_.end(), Cell{});
    used_ = 0;
  }
  void reserve(std::size_t keys) {
    if (3 * keys / 2 > cells_.size()) grow(std::bit_ceil(3 * keys / 2));
  }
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

  // A table takes 4 bytes for each ordered pair.
  PairIndex(Vertex size, bool table) : size_(size), table_(table ? std::size_t{size} * size : 0, kAbsent) {}

  void clear() {
    std::fill(table_.begin(), table_.end(), kAbsent);
    hashed_.clear();
  }
  void reserve(std::size_t pairs) { hashed_.reserve(is_hashed() ? pairs : 0); }
  std::uint32_t find(Vertex u, Vertex v) const {
    return table_.empty() ? hashed_.find(key(u, v)) : table_[key(u, v)];
  }
  bool is_hashed() const { return table_.empty(); }
  void prefetch(Vertex u, Vertex v) const { hashed_.prefetch(key(u, v)); }
  std::uint32_t& at(Vertex u, Vertex v) { return table_.empty() ? hashed_[key(u, v)] : table_[key(u, v)]; }

 private:
  std::uint64_t key(Vertex u, Vertex v) const {
    return std::uint64_t{std::min(u, v)} * size_ + std::max(u, v);
  }

  Vertex size_;
  std::vector<std::uint32_t> table_;
  KeyTable hashed_;
};

}  // namespace cledit::detail
