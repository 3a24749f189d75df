// Provers side by side.
#include "solver/schedule/race.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <functional>

#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

constexpr Weight kCost = 1'000'000;

// The share of 900 turns that the second runner gets. Each has a gap that depends on its own turns so far.
double share_of_second(Race race, const std::function<double(int)>& first,
                       const std::function<double(int)>& second) {
  std::array<int, 2> turns{};
  for (int turn = 0; turn < 900; ++turn) {
    const std::size_t runner = race.next();
    const double gap = (runner == 0 ? first : second)(++turns[runner]);
    race.count(runner, 1000, kCost - std::llround(gap * kCost), kCost);
  }
  return turns[1] / 900.0;
}

double quick(int turns) { return 0.5 * std::pow(0.99, turns); }
double slow(int turns) { return 0.5 * std::pow(0.9999, turns); }
double silent(int /*turns*/) { return 1; }

TEST(Race, FavoursTheQuickerButKeepsAFloor) {
  EXPECT_NEAR(share_of_second(Race(), slow, quick), 0.96, 0.02);
  EXPECT_NEAR(share_of_second(Race(), quick, slow), 0.04, 0.02);
}

TEST(Race, FavoursOneThatIsBehindAndCatchesUp) {
  EXPECT_GT(share_of_second(
                Race(), [](int turns) { return slow(turns) / 2; }, quick),
            0.7);
}

TEST(Race, SharesEquallyWithOneThatHasNotPaidYet) {
  EXPECT_NEAR(share_of_second(Race(), quick, silent), 0.5, 0.1);
  EXPECT_NEAR(share_of_second(Race(450'000), quick, silent), 0.75, 0.1);
}

TEST(Race, BetsOnOneThatHasNotPaidYetIfTheOtherIsStuck) {
  EXPECT_NEAR(share_of_second(Race(), slow, silent), 8 / 9.0, 0.01);
}

TEST(Race, ExpectsNothingMoreOfAFirstRunnerThatNeverRisesAgain) {
  EXPECT_GT(share_of_second(
                Race(), [](int) { return 0.5; }, quick),
            0.9);
}

TEST(Race, PricesAndTheSearchBothWorkAndTheirProofHolds) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    Random random(seed);
    std::vector<cledit::WeightedPair> edges(1500);
    for (cledit::WeightedPair& edge : edges) edge = {random.below(400), random.below(400)};
    const Problem problem(400, edges);
    const Solution solution =
        solve(problem, {.threads = 1 + static_cast<unsigned>(seed % 2),
                        .certificate = true,
                        .tune = {{"head-start-per-arc", "0"}, {"large-conflicts", "off"}}});
    EXPECT_EQ(solution.status(), Status::kOptimal);
    EXPECT_EQ(Number(certified_bound(problem, certificate_of(solution))), solution.cost());
    if (seed % 2 == 1) continue;  // With two threads, one prover may finish before the other starts.
    for (const char* name : {"prices", "branching"})
      EXPECT_THAT(solution.techniques(), testing::Contains(testing::Field(&Account::name, name)));
  }
}

}  // namespace
}  // namespace cledit::detail
