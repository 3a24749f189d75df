#include "branching/tree/tree_model.hpp"

#include <gtest/gtest.h>

#include <deque>

#include "kernel/support/random.hpp"

namespace cledit::detail {
namespace {

// A merge narrows the gap by 2 to 6, and a forbid by 1 to 3. The estimate is taken after 2% of the tree.
TEST(TreeModel, EstimatesALargeTreeFromItsStart) {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    Random random(seed);
    TreeModel model;
    std::deque<Origin> open{{}};
    double estimate = 0;
    double after = 0;
    for (; !open.empty(); ++after) {
      const bool is_probe = random.below(2) == 0;
      const Origin origin = is_probe ? open.front() : open.back();
      is_probe ? open.pop_front() : open.pop_back();
      const auto gain = static_cast<float>((1 + 2 * random.unit()) * (origin.is_forbid_side ? 1 : 2));
      const float gap = origin.gap == 0 ? 42 : std::max(0.0F, origin.gap - gain);
      model.add({origin, gap, 1});
      if (gap > 0) open.insert(open.end(), {{gap, true}, {gap, false}});
      EXPECT_TRUE(model.visits > 10 || !model.work_left());
      if (model.visits != 2000) continue;
      estimate = model.work_left().value_or(0);
      after = 0;
    }
    EXPECT_GT(after, 50'000);
    EXPECT_GT(estimate, after / 2);
    EXPECT_LT(estimate, after * 2);
    EXPECT_EQ(model.work_left(), 0);
  }
}

}  // namespace
}  // namespace cledit::detail
