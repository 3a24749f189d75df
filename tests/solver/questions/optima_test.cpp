#include <algorithm>
#include <set>
#include <vector>

#include <map>
#include "kernel/instance/modularity.hpp"
#include "tests/support/cases.hpp"

namespace cledit::detail {
namespace {

using Labels = std::vector<std::size_t>;

std::set<Labels> connected_optima(const Problem& problem) {
  const Instance& instance = instance_of(problem);
  const ConstrainedGraph input =
      apply_constraints(instance.modularity ? instance.modularity->network : instance);
  const Weight least = optimum(instance);
  std::set<Labels> optima;
  for_each_solution(instance, [&](const Clustering& clustering, Weight cost) {
    if (cost != least) return;
    const Clusters connected(connected_clusters(*input.graph, clustering));
    optima.emplace(connected.labels().begin(), connected.labels().end());
  });
  return optima;
}

void check_list(const Problem& problem, Random& random) {
  const Solution first = solve(problem, {.threads = 1});
  if (first.status() != Status::kOptimal) return;
  const std::set<Labels> expected = connected_optima(problem);
  const std::uint64_t most = random.below(3) == 0 ? 1 + random.below(4) : UINT64_MAX;
  std::set<Labels> listed;
  const Optima optima = list_optima(
      first,
      [&](const Solution& next) {
        EXPECT_TRUE(expected.contains(next.labels()));
        EXPECT_TRUE(listed.insert(next.labels()).second);
      },
      most);
  EXPECT_EQ(listed.size(), std::min<std::uint64_t>(most, expected.size()));
  EXPECT_EQ(optima.listed, listed.size());
  EXPECT_EQ(optima.is_complete, listed == expected);
  if (!optima.is_count_exact) return;
  EXPECT_EQ(optima.count, std::to_string(expected.size()));
  std::set<std::pair<std::size_t, std::size_t>> together;
  for (const Labels& group : optima.always_together) {
    for (const std::size_t u : group) {
      for (const std::size_t v : group) together.emplace(u, v);
    }
  }
  for (std::size_t u = 0; u < problem.vertex_count(); ++u) {
    for (std::size_t v = 0; v < u; ++v) {
      const auto joins = [&](const Labels& labels) { return labels[u] == labels[v]; };
      EXPECT_EQ(together.contains({u, v}), std::all_of(expected.begin(), expected.end(), joins));
    }
  }
}

TEST(Optima, AreThoseOfBruteForce) { for_each_problem({.count = 2000, .most_size = 8}, check_list); }

TEST(Optima, AreThoseOfBruteForceOnSparseGraphs) {
  for_each_problem({.count = 1000, .most_size = 9, .sparse = true}, check_list);
}

// In the square at resolution 2 each edge weighs exactly 0, so each matching is an optimum.
TEST(Optima, OfModularityGoByTheEdgesOfTheNetwork) {
  const Problem square = Problem(4, {{0, 1}, {1, 2}, {2, 3}, {3, 0}}).for_modularity(2);
  EXPECT_EQ(list_optima(solve(square), [](const Solution&) {}).listed, 7U);
  for (std::uint64_t seed = 0; seed < thinned(1000U) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::size_t size = 3 + random.below(5);
    std::map<std::pair<std::size_t, std::size_t>, int> weights{{{0, 1}, 1}};
    for (std::size_t i = 0; i < size; ++i)
      weights.emplace(std::minmax<std::size_t>({random.below(size), random.below(size)}),
                      1 + random.below(1 + seed % 2));
    std::vector<cledit::WeightedPair> edges;
    edges.reserve(weights.size());
    for (const auto& [ends, weight] : weights) edges.push_back({ends.first, ends.second, weight});
    Problem network(size, edges);
    if (seed % 5 == 0) network = network.with_constraints({{random.below(size), 2}}, {{0, 1}});
    check_list(network.for_modularity(1 + random.below(3)), random);
  }
}

Problem paths(std::size_t count) {
  std::vector<cledit::WeightedPair> pairs;
  for (std::size_t v = 0; v < 3 * count; v += 3) pairs.insert(pairs.end(), {{v, v + 1}, {v + 1, v + 2}});
  return Problem(3 * count, pairs);
}

TEST(Optima, AreCountedBeyondWhatIsListed) {
  const Optima optima = list_optima(
      solve(paths(50)), [](const Solution&) {}, 10);
  EXPECT_EQ(optima.listed, 10U);
  EXPECT_EQ(optima.count, "717897987691852588770249");  // 3^50
  EXPECT_TRUE(optima.is_count_exact);
}

TEST(Optima, EndAtAStop) {
  std::stop_source source;
  int visits = 0;
  const auto visit = [&](const Solution&) {
    if (++visits == 20) source.request_stop();
  };
  const Optima optima = list_optima(solve(paths(50)), visit, UINT64_MAX, {.stop = source.get_token()});
  EXPECT_EQ(optima.listed, 20U);
  EXPECT_FALSE(optima.is_complete || optima.is_count_exact);
}

}  // namespace
}  // namespace cledit::detail
