#include <algorithm>
#include <array>
#include <stdexcept>
#include <vector>

#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

using Edges = std::vector<cledit::WeightedPair>;

// From the definition, over all ordered pairs.
template <class Labels>
double plain_modularity(const Edges& edges, double resolution, const Labels& labels) {
  std::vector<double> degrees(labels.size());
  double twice_m = 0;
  double sum = 0;
  for (const auto& [u, v, weight] : edges) {
    for (const std::size_t end : {u, v}) degrees[end] += weight.to_double();
    twice_m += 2 * weight.to_double();
    sum += labels[u] == labels[v] ? 2 * weight.to_double() : 0;
  }
  for (std::size_t u = 0; u < labels.size(); ++u) {
    for (std::size_t v = 0; v < labels.size(); ++v)
      sum -= labels[u] == labels[v] ? resolution * degrees[u] * degrees[v] / twice_m : 0;
  }
  return sum / twice_m;
}

TEST(Modularity, IsTheGreatestOfAllPartitions) {
  for (std::uint64_t seed = 0; seed < thinned(1500U); ++seed) {
    Random random(seed);
    const std::size_t size = 2 + random.below(7);
    const auto weight = [&]() -> Number {
      const std::array<Number, 4> kinds{1, random.below(5), 1 + 1000 * random.below(2),
                                        0.001 + random.unit()};
      return kinds[seed % 4];
    };
    Edges edges{{0, 1, 1}};
    for (std::size_t v = 2; v < size; ++v) {
      for (std::size_t u = 0; u < v; ++u) {
        if (random.below(5) < 2) edges.push_back({u, v, weight()});
      }
    }
    const double resolution = std::array{1.0, 0.5, 2.25}[seed % 3];
    Problem network = Problem(size, edges);
    if (seed % 5 == 0) network = network.with_constraints({}, {{0, 1}});
    if (seed % 7 == 0 && size > 2) network = network.with_constraints({{random.below(size), size - 1}}, {});
    if (const std::size_t count = 2 + random.below(size - 1); seed % 7 > 4)
      network = network.with_cluster_count(seed % 2 == 0 ? count : 0, count);
    double most = -HUGE_VAL;
    for_each_solution(instance_of(network), [&](const Clustering& clustering, Weight) {
      if (instance_of(network).cluster_limits.allows(Clusters(clustering).count()))
        most = std::max(most, plain_modularity(edges, resolution, clustering));
    });
    const Problem problem = network.for_modularity(resolution);
    const Solution solution = solve(problem, {.threads = 1, .certificate = true});
    ASSERT_EQ(solution.status(), Status::kOptimal) << seed;
    ASSERT_NEAR(solution.modularity(), plain_modularity(edges, resolution, solution.labels()), 1e-12) << seed;
    ASSERT_NEAR(solution.modularity(), most, seed % 4 == 3 ? 1e-6 : 1e-12) << seed;
    ASSERT_GE(solution.modularity_bound(), most - 1e-12) << seed;
    ASSERT_NEAR(solution.modularity_bound(), most, 1e-6) << seed;
    ASSERT_EQ(Number(certified_bound(problem, certificate_of(solution))), solution.cost()) << seed;
  }
}

TEST(Modularity, LetsAVertexWithoutEdgesJoinAnyCluster) {
  const Problem problem = Problem(6, {{0, 1}, {2, 3}}).for_modularity().with_cluster_count(0, 2);
  EXPECT_EQ(solve(problem).modularity(), 0.5);
  EXPECT_EQ(cledit::verify(problem, {0, 0, 1, 1, 0, 1}).cost(), 0);
}

TEST(Modularity, ListsOnlyTheEdges) {
  Edges ring;
  for (std::size_t v = 0; v < 1000; ++v) ring.push_back({v, (v + 1) % 1000});
  EXPECT_EQ(instance_of(Problem(1000, ring).for_modularity()).graph->arc_count(), 2000U);
}

TEST(Modularity, RefusesWhatHasNone) {
  EXPECT_THROW(Problem(3).for_modularity(), std::invalid_argument);
  EXPECT_THROW(Problem(3, {{0, 1, 1}, {1, 2, -2}}).for_modularity(), std::invalid_argument);
  EXPECT_THROW(Problem(2, {{0, 1}}).for_modularity(0), std::invalid_argument);

  EXPECT_THROW(solve(Problem(2)).modularity(), std::logic_error);
}

}  // namespace
}  // namespace cledit::detail
