// Real instances with known optima. They are not part of the project, so these tests skip without them.
#include "tests/support/cases.hpp"
#include "tests/support/shell.hpp"

namespace cledit::detail {
namespace {

class PublicData : public Shell {
 protected:
  void SetUp() override {
    if (!std::filesystem::is_directory(CLEDIT_DATA_DIR))
      GTEST_SKIP() << "no public instances in " CLEDIT_DATA_DIR;
  }

  void expect_certified(const std::string& file, const std::string& cost) const {
    const std::string graph = "'" CLEDIT_DATA_DIR "/" + file + "'";
    EXPECT_EQ(
        output("cledit " + graph + " --no-free-edits --certificate proof -o edits && cledit verify -q " +
               graph + " edits --no-free-edits --certificate proof"),
        "certified optimal: cost " + cost + '\n');
  }
};

TEST_F(PublicData, PaceGraphsHaveTheirKnownOptima) {
  expect_certified("pace-exact/exact013.gr", "181");
  expect_certified("pace-exact/exact051.gr", "1619");
  expect_certified("pace-heur/heur087.gr", "3049");
}

TEST_F(PublicData, WeightedMatricesHaveTheirKnownOptima) {
  expect_certified("fusarium/fusarium.txt", "127770");
  expect_certified("cp-lib/ABR/bridges.txt", "1728");
  expect_certified("cp-lib/Correlation/corr40-1.txt", "2736");
}

// Most of its pairs are free, so the room that the incumbent leaves in a single conflict is arbitrary. To
// branch by that takes thousands of nodes, where about 50 do.
TEST_F(PublicData, AGraphWithManyTiesTakesFewNodes) {
  if (thinned(10) < 10) GTEST_SKIP() << "it takes too long in a thinned run";
  EXPECT_LT(std::stoi(output(
                "cledit '" CLEDIT_DATA_DIR
                "/cp-lib-open/bur_73.txt' --threads 1 -o edits 2>&1 | sed -E 's/.* ([0-9]+) nodes.*/\\1/'")),
            200);
}

TEST_F(PublicData, SignedNetworksHaveTheirKnownOptima) {
  expect_certified("signed/congress.txt", "18");
  expect_certified("signed/house113.txt", "18");
  expect_certified("signed/image-12084.txt", "343.432685");
  expect_certified("signed/knott-037.txt", "289.857016");
}

}  // namespace
}  // namespace cledit::detail
