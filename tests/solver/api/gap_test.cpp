// Options::gap.
#include <gmock/gmock.h>

#include <cmath>

#include "solver/api/access.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

TEST(Gap, IsMetAndCertified) {
  int unproven = 0;
  for_each_problem({.count = 42, .least_size = 14, .most_size = 19, .noise = 0.5}, [&](const Problem& problem,
                                                                                       Random& random) {
    const Number optimum = solve(problem, {.threads = 1}).cost();
    if (optimum == Number::infinity()) return;
    const double gap = 0.4 * random.unit();
    const Solution solution =
        solve(problem, {.threads = 1, .bound = Bound::kDisjoint, .certificate = true, .gap = gap});
    const Number certified =
        Access::number(instance_of(problem).value(certified_bound(problem, certificate_of(solution))));
    EXPECT_GE(certified, solution.lower_bound());
    EXPECT_LE(certified, optimum);
    EXPECT_LE(solution.gap(), gap);
    EXPECT_NEAR(solution.lower_bound().to_double() / solution.cost().to_double(), 1 - solution.gap(), 1e-12);
    unproven += solution.status() == Status::kFeasible ? 1 : 0;
  });
  EXPECT_GT(unproven, thinned(10));
}

TEST(Gap, HoldsUnderAClusterCountAndInASweep) {
  Problem problem = hard_problem();
  const Solution counted = solve(problem.with_cluster_count(2, 2), {.threads = 1, .gap = 0.6});
  EXPECT_EQ(counted.clusters().size(), 2U);
  EXPECT_LE(counted.gap(), 0.6);
  std::vector<double> gaps;
  sweep(
      2, [&](std::size_t) { return problem; },
      [&](std::size_t, const Solution& solution) { gaps.push_back(solution.gap()); },
      {.time_limit = 1e6, .threads = 1, .gap = 0.6});
  EXPECT_THAT(gaps, testing::AllOf(testing::SizeIs(2), testing::Each(testing::Le(0.6))));
}

TEST(Gap, IsAShareOfQUnderModularity) {
  Random random(1);
  std::vector<cledit::WeightedPair> edges(1200);
  for (cledit::WeightedPair& edge : edges) edge = {random.below(300), random.below(300)};
  Update last;
  const Solution solution =
      solve(Problem(300, edges).for_modularity(),
            {.threads = 1, .watch = [&](const Update& update) { last = update; }, .gap = 0.7});
  EXPECT_EQ(solution.status(), Status::kFeasible);
  EXPECT_NEAR(solution.gap(), solution.modularity_bound() / solution.modularity() - 1, 1e-12);
  EXPECT_LE(solution.gap(), 0.7);
  EXPECT_NEAR(last.gap, solution.gap(), 1e-12);
  EXPECT_THAT(last.modularity,
              testing::Optional(testing::Pair(testing::DoubleNear(solution.modularity(), 1e-12),
                                              testing::DoubleNear(solution.modularity_bound(), 1e-12))));
}

TEST(Gap, IsAShareAndNoBudget) {
  const Problem problem(2, {{0, 1}});
  for (const double gap : {-0.1, 1.5, std::nan("")})
    EXPECT_THROW(solve(problem, {.gap = gap}), std::invalid_argument);
  EXPECT_THROW(solve(problem, {.budget = 3, .gap = 0.1}), std::invalid_argument);
}

}  // namespace
}  // namespace cledit::detail
