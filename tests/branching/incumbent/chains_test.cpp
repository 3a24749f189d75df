// Ejection chains, and the clustering that they work on.
#include <gtest/gtest.h>

#include "branching/incumbent/priced_clustering.hpp"
#include "branching/subsolver.hpp"
#include "tests/support/cases.hpp"

namespace cledit::detail {

StartSubsolver start_chains;

namespace {

double slack_by_definition(const Graph& graph, const Clustering& labels, std::span<const double> prices,
                           Vertex v) {
  double slack = 0;
  for (Vertex a = 0; a < graph.size(); ++a) {
    if (labels[a] != labels[v]) continue;
    slack += prices[a];
    for (Vertex b = 0; b < a; ++b)
      slack -= labels[b] == labels[v] ? static_cast<double>(graph.weight(a, b)) : 0;
  }
  return slack;
}

TEST(PricedClustering, KnowsItsGainAndItsSlacksAndTakesMovesBack) {
  int moved = 0;
  for_each_plain_graph({.count = 300, .least_size = 2}, [&](const Graph& graph, Random& random) {
    if (graph.missing() == kForbidden) return;
    std::vector<double> prices(graph.size());
    for (double& price : prices) price = random.below(5);
    Meter meter;
    PricedClustering walker(graph, singletons(graph.size()), prices, meter);
    const auto wander = [&](PricedClustering& at) {
      for (int step = 0; step < 12; ++step) {
        const Vertex v = random.below(graph.size());
        random.below(4) == 0 ? at.isolate(v, meter) : at.join(v, random.below(graph.size()), meter);
      }
    };
    wander(walker);
    const Clustering start = walker.labels();
    PricedClustering at(graph, start, prices, meter);
    wander(at);
    moved += at.labels() != start ? 1 : 0;
    ASSERT_EQ(at.gain(), plain_cost(graph, start) - plain_cost(graph, at.labels()));
    for (Vertex v = 0; v < graph.size(); ++v)
      ASSERT_NEAR(at.slack_at(v), slack_by_definition(graph, at.labels(), prices, v),
                  1e-9 * static_cast<double>(plain_cost(graph, start) + 1));
    at.take_back_to(0);
    ASSERT_EQ(at.labels(), start);
    ASSERT_EQ(at.gain(), 0);
  });
  EXPECT_GT(moved, thinned(100));
}

// The matching leaves two opposite corners of a grid free, so only a path across all of it gains.
TEST(Chains, BringSlackTogetherAcrossAGrid) {
  constexpr Vertex kWide = 30;
  constexpr Vertex kSize = kWide * 31;
  std::vector<WeightedPair> edges;
  Clustering start = singletons(kSize);
  const auto on_snake = [](Vertex i) {
    return i / kWide % 2 == 0 ? i : i / kWide * kWide + kWide - 1 - i % kWide;
  };
  PriceStart prices{{}, {}, std::vector<double>(kSize, 0.5)};
  for (Vertex v = 0; v < kSize; ++v) {
    if ((v + 1) % kWide != 0) edges.push_back({v, v + 1, 1});
    if (v + kWide < kSize) edges.push_back({v, v + kWide, 1});
    if (v % 2 == 1 && v + 1 < kSize) start[on_snake(v + 1)] = on_snake(v);
  }
  for (const WeightedPair& edge : edges) prices.sets.add(std::array{edge.u, edge.v});
  prices.shares.assign(edges.size(), 0.25);
  const Graph graph(kSize, edges, -9);
  Incumbent incumbent(graph);
  incumbent.offer(start);
  const Weight perfect = std::ssize(edges) - kSize / 2;
  ASSERT_EQ(incumbent.cost(), perfect + 1);

  Bulletin bulletin;
  const std::unique_ptr<Subsolver> chains = start_chains({.incumbent = incumbent, .bulletin = &bulletin});
  EXPECT_FALSE(chains->has_task());
  bulletin.prices.publish({prices, 0, false, 0});
  for (Work work = 0; work < 30'000'000 && incumbent.cost() > perfect;) work += chains->advance(100'000, {});
  EXPECT_EQ(incumbent.cost(), perfect);
}

}  // namespace
}  // namespace cledit::detail
