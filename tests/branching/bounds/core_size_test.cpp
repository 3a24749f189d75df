// The size of the core, with made-up evidence.
#include "branching/bounds/prices/core_size.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

namespace cledit::detail {
namespace {

// Below `needed` vertices the surcharges are large, and far below it no round ends. The packing stalls 40
// rounds after each change of its size. Gives the last size that left few surcharges, and counts the changes.
std::pair<Vertex, int> settle(Vertex hard_end, Vertex needed) {
  CoreSize core(hard_end);
  Vertex best = 0;
  int changes = 0;
  for (std::size_t rounds = 5, turn = 0; !core.is_final() && turn < 1000; ++turn) {
    const Vertex size = core.size();
    best = size >= needed ? size : best;
    core.learn({size >= needed ? 0.01 : 2 * size >= needed ? 0.5 : HUGE_VAL, rounds, rounds >= 40});
    changes += core.size() != size ? 1 : 0;
    rounds = core.size() != size ? 5 : rounds + 5;
  }
  EXPECT_TRUE(core.is_final());
  return {best, changes};
}

TEST(CoreSize, EndsNearTheLeastThatLeavesFewSurchargesFromAnyStart) {
  for (const Vertex hard_end : {0U, 300U, 1400U, 8000U}) {
    const auto [size, changes] = settle(hard_end, 1000);
    EXPECT_THAT(size, testing::AllOf(testing::Ge(1000U), testing::Lt(1300U))) << hard_end;
    EXPECT_LT(changes, 35) << hard_end;
  }
}

TEST(CoreSize, DoesNotShrinkWhileItsPackingIsYoung) {
  CoreSize core(1000);
  const Vertex first = core.size();
  core.learn({0, 5, false});
  EXPECT_EQ(core.size(), first);
  core.learn({0, 35, false});
  EXPECT_LT(core.size(), first);
}

}  // namespace
}  // namespace cledit::detail
