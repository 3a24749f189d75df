// Vertex sets as rows of 64-bit words.
#pragma once

#include <bit>
#include <cstdint>
#include <span>

#include "kernel/model/weight.hpp"

namespace cledit::detail {

using Word = std::uint64_t;

constexpr std::size_t words_for(std::size_t bits) { return (bits + 63) / 64; }
inline bool test_bit(std::span<const Word> row, Vertex v) { return ((row[v / 64] >> (v % 64)) & 1U) != 0; }
inline void set_bit(std::span<Word> row, Vertex v, bool value) {
  row[v / 64] = (row[v / 64] & ~(Word{1} << (v % 64))) | (static_cast<Word>(value) << (v % 64));
}
inline Vertex lowest_vertex(std::size_t index, Word word) {
  return static_cast<Vertex>(index * 64) + static_cast<Vertex>(std::countr_zero(word));
}

// Visits the set whose i-th word is word_at(i), in ascending order.
template <class WordAt, class Visit>
void for_each_bit(std::size_t words, WordAt word_at, Visit visit) {
  for (std::size_t i = 0; i < words; ++i) {
    for (Word word = word_at(i); word != 0; word &= word - 1) visit(lowest_vertex(i, word));
  }
}

}  // namespace cledit::detail
