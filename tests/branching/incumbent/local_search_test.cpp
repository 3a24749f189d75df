// The search for good solutions.
#include <algorithm>

#include "branching/incumbent/crossover.hpp"
#include "branching/incumbent/local_search.hpp"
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
