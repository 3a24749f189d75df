#include <algorithm>
#include <memory>
#include <string>

#include "branching/tree/counted_goal.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

ClusterLimits random_count(std::size_t size, Random& random) {
  const std::size_t count = 1 + random.below(size + 1);
  return {random.below(2) == 0 ? count : 0, count};
}

Weight counted_optimum(const Instance& instance) {
  Weight least = kInfinite;
  for_each_solution(instance, [&](Clustering clustering, Weight cost) {
    if (instance.cluster_limits.allows(normalize(clustering))) least = std::min(least, cost);
  });
  return least;
}

void check_count(const Problem& free, Random& random) {
  const ClusterLimits count = random_count(free.vertex_count(), random);
  const Problem problem = free.with_cluster_count(count.least, count.most);
  const Weight expected = counted_optimum(instance_of(problem));
  const Solution solution = solve(problem, {.threads = 1, .certificate = true});
  ASSERT_EQ(solution.status(), expected == kInfinite ? Status::kInfeasible : Status::kOptimal);
  EXPECT_EQ(solution.cost().to_string(), instance_of(problem).value(expected).text());
  EXPECT_EQ(certified_bound(problem, certificate_of(solution)), expected);
}

TEST(ClusterCount, MeetsBruteForceWithACertificate) {
  for_each_problem({.count = 1000, .most_size = 8}, check_count);
}

TEST(ClusterCount, MeetsBruteForceOnSparseGraphs) {
  for_each_problem({.count = 500, .most_size = 8, .sparse = true}, check_count);
}

TEST(ClusterCount, TheSearchFindsTheOptimumWithoutAStart) {
  for_each_plain_graph({.count = 500, .least_size = 2, .most_size = 8},
                       [](const Graph& graph, Random& random) {
                         Instance instance;
                         instance.graph = std::make_shared<const Graph>(graph);
                         instance.cluster_limits = random_count(graph.size(), random);
                         if (graph.size() < instance.cluster_limits.least) return;
                         Incumbent guide(graph);
                         CountedAnnealer annealer(graph, instance.cluster_limits, 0);
                         EXPECT_TRUE(prove_counted({guide}, instance.cluster_limits, annealer).is_complete);
                         EXPECT_EQ(annealer.cost(), counted_optimum(instance));
                       });
}

Weight checked(const Problem& problem, const std::string& steps) {
  return certified_bound(problem, "cledit-certificate 2\ngraph " + std::to_string(problem.vertex_count()) +
                                      ' ' + std::to_string(fingerprint(instance_of(problem))) +
                                      "\nclaim unknown 0\n" + steps + "qed\n");
}

TEST(ClusterCount, TheCheckerRefusesUnfoundedSteps) {
  const Problem triangle(3, {{0, 1}, {0, 2}, {1, 2}});
  const Problem three = triangle.with_cluster_count(3, 3);
  EXPECT_EQ(checked(three, "branch 1 2\nfew\nend\n"), 1);
  EXPECT_ANY_THROW(checked(three, "few\n"));
  EXPECT_NO_THROW(checked(three, "twins 1 2\n"));
  EXPECT_ANY_THROW(checked(three, "twins 1 2\nfew\n"));
  const Problem one = triangle.with_cluster_count(0, 1);
  EXPECT_EQ(checked(one.with_constraints({}, {{0, 1}}), "apart 1 2\n"), kInfinite);
  EXPECT_ANY_THROW(checked(one, "apart 1 2\n"));
  EXPECT_ANY_THROW(checked(three.with_constraints({}, {{0, 1}}), "apart 1 2\n"));
}

}  // namespace
}  // namespace cledit::detail
