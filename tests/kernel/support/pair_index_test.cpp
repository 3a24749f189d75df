#include <gtest/gtest.h>
#include <map>

#include "kernel/support/pair_index.hpp"

namespace cledit::detail {
namespace {

// It starts as a hash table, and becomes a table of all pairs on the way.
TEST(PairIndex, KeepsEachPairWhileItFills) {
  constexpr Vertex kSize = 90;
  Random random(0);
  PairIndex index(kSize, false);
  std::map<std::pair<Vertex, Vertex>, std::uint32_t> known;
  for (std::uint32_t step = 0; step < 5000; ++step) {
    const Vertex u = random.below(kSize);
    const Vertex v = random.below(kSize);
    if (u == v) continue;
    const auto [place, is_new] = known.emplace(std::minmax(u, v), step);
    ASSERT_EQ(index.find(v, u), is_new ? PairIndex::kAbsent : place->second);
    index.at(u, v) = place->second;
  }
  index.clear();
  for (const auto& [pair, step] : known) EXPECT_EQ(index.find(pair.first, pair.second), PairIndex::kAbsent);
}

}  // namespace

}  // namespace cledit::detail
