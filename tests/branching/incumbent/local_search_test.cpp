// The search for good solutions.
#include <algorithm>

#include "branching/incumbent/crossover.hpp"
#include "branching/incumbent/local_search.hpp"
#include "branching/incumbent/multilevel.hpp"
#include "tests/support/cases.hpp"

namespace cledit::detail {
namespace {

TEST(Crossover, IsNoDearerThanEitherParent) {
  for_each_graph({}, [](const Graph& graph, Random& random) {
    const Clustering first = random_clustering(graph.size(), random);
    const Clustering second = random_clustering(graph.size(), random);
    if (std::max(plain_cost(graph, first), plain_cost(graph, second)) == kInfinite) return;
    EXPECT_LE(plain_cost(graph, best_of_both(graph, first, second)),
              std::min(plain_cost(graph, first), plain_cost(graph, second)));
  });
}

TEST(Graft, IsNoDearerThanItsBaseAndTakesWhatHelps) {
  int improved = 0;
  for_each_plain_graph({}, [&](const Graph& graph, Random& random) {
    const Clustering base = random_clustering(graph.size(), random);
    const Weight cost = plain_cost(graph, graft(graph, base, random_clustering(graph.size(), random)));
    EXPECT_LE(cost, plain_cost(graph, base));
    improved += cost < plain_cost(graph, base) ? 1 : 0;
  });
  EXPECT_GT(improved, 1000);
}

// The border is at the heavy edge 19-20, and belongs at the light one 9-10. No single move shifts it.
TEST(MultilevelDescent, ShiftsABorder) {
  std::vector<WeightedPair> pairs{{0, 39, -100}};
  for (Vertex v = 1; v < 40; ++v) pairs.push_back({v - 1, v, v == 10 ? 1 : v == 20 ? 5 : 9});
  const Graph graph(40, pairs, 0);
  Clustering clustering(40, 0);
  std::fill(clustering.begin() + 20, clustering.end(), 1);
  Random random(0);
  for (int run = 0; run < 3; ++run) descend_on_all_levels(graph, clustering, random, {});
  EXPECT_EQ(cost_of(graph, clustering), 1);
}

TEST(LocalSearch, NearlyAlwaysFindsTheOptimumOfASmallGraph) {
  int missed = 0;
  for_each_graph({.count = 700, .noise = 0.3}, [&](const Graph& graph, Random& random) {
    if (graph.size() == 0) return;
    Incumbent incumbent(graph);
    LocalSearch(incumbent, random.next()).advance(100'000, {});
    EXPECT_EQ(incumbent.cost(), plain_cost(graph, incumbent.clustering()));
    missed += incumbent.cost() > optimum(graph) ? 1 : 0;
  });
  EXPECT_LT(missed, 14);
}

}  // namespace
}  // namespace cledit::detail
