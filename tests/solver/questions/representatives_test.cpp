#include <vector>

#include "tests/support/cases.hpp"

namespace cledit::detail {
namespace {

TEST(Representatives, WeighMostToTheirClusters) {
  for_each_problem({.count = 700}, [](const Problem& problem, Random&) {
    const Solution solution = solve(problem, {.threads = 1});
    std::vector<std::size_t> expected;
    for (const std::vector<std::size_t>& cluster : solution.clusters()) {
      const auto weight_to_others = [&](std::size_t u) {
        Wide sum = 0;
        for (const std::size_t v : cluster)
          sum +=
              u == v ? 0 : instance_of(problem).graph->weight(static_cast<Vertex>(u), static_cast<Vertex>(v));
        return sum;
      };
      expected.push_back(*std::ranges::max_element(cluster, {}, weight_to_others));
    }
    EXPECT_EQ(solution.representatives(), expected);
  });
}

}  // namespace
}  // namespace cledit::detail
