// Windows of a clustering.
#include "branching/windows/patchwork.hpp"

#include "tests/support/cases.hpp"

namespace cledit::detail {
namespace {

TEST(Patchwork, ChangesTheCostOfTheWholeAsThatOfTheWindow) {
  int changes = 0;
  for_each_graph({.count = 1500, .least_size = 2, .most_size = 30}, [&](const Graph& graph, Random& random) {
    Patchwork patchwork(graph);
    patchwork.assign(singletons(graph.size()));
    for (int turn = 0; turn < 12; ++turn) {
      std::vector<Vertex> free = singletons(graph.size());
      random.shuffle(free);
      free.resize(1 + random.below(1 + random.below(graph.size())));
      Meter meter;
      const Weight before = plain_cost(graph, patchwork.clustering());
      const std::optional<Patchwork::Window> window = patchwork.cut(free, meter);
      if (!window) continue;
      const Clustering other = random_clustering(window->graph.size(), random);
      if (plain_cost(window->graph, other) == kInfinite) continue;
      patchwork.paste(other);
      const Weight change = plain_cost(window->graph, other) - plain_cost(window->graph, window->start);
      ASSERT_EQ(plain_cost(graph, patchwork.clustering()), before + change);
      changes += change != 0 ? 1 : 0;
    }
  });
  EXPECT_GT(changes, thinned(5000));
}

}  // namespace
}  // namespace cledit::detail
