// Relaxation induced neighbourhood search, against brute force.
#include "branching/windows/rins.hpp"

#include "branching/tree/search.hpp"
#include "kernel/contraction.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

// A poor incumbent, and a point that agrees with it on most of the edges.
struct Published {
  Published(const Graph& graph, Random& random) : incumbent(graph) {
    incumbent.offer(connected_clusters(graph, random_clustering(graph.size(), random)));
    const Clustering best = incumbent.clustering();
    point = {graph, {}, singletons(graph.size()), singletons(graph.size())};
    graph.for_each_pair([&](Vertex u, Vertex v, Weight) {
      point.pairs.push_back({u, v,
                             random.below(3) == 0 ? static_cast<float>(random.unit())
                             : best[u] == best[v] ? 1.0F
                                                  : 0.0F});
    });
    bulletin.point.publish(point);
  }

  Incumbent incumbent;
  FractionalSolution point;
  Bulletin bulletin;
  Rins rins{{.incumbent = incumbent, .bulletin = &bulletin}};
};

TEST(Rins, MergesOnlyWhatTheIncumbentJoinsAndLeavesFreeVerticesAlone) {
  int merged = 0;
  for_each_graph({.count = 1000, .least_size = 3, .noise = 0.3}, [&](const Graph& graph, Random& random) {
    if (graph.size() == 0) return;
    const Published root(graph, random);
    const Clustering best = root.incumbent.clustering();
    const std::size_t free = random.below(graph.size() + 1);
    const Clusters groups = agreed_groups(root.point, best, free);
    std::size_t alone = 0;
    for (Vertex group = 0; group < groups.count(); ++group) {
      alone += groups[group].size() == 1 ? 1U : 0U;
      for (const Vertex v : groups[group]) EXPECT_EQ(best[v], best[groups[group].front()]);
    }
    EXPECT_GE(alone, free);
    merged += groups.count() < graph.size() ? 1 : 0;
  });
  EXPECT_GT(merged, thinned(50));
}

TEST(Rins, FreesTheVerticesAtWhichThePointDiffersMost) {
  const Graph graph(7, std::vector<WeightedPair>{{0, 1, 9}, {1, 2, 2}, {3, 4, 5}, {5, 6, 5}}, -5);
  const FractionalSolution point{graph, {{0, 1, 1}, {0, 2, 0}, {1, 2, 0}, {3, 4, 1}, {5, 6, 1}}, {}, {}};
  const auto groups = [&](std::size_t free) {
    return agreed_groups(point, {0, 0, 0, 1, 1, 2, 2}, free).labels();
  };
  EXPECT_EQ(groups(0), (Clustering{0, 0, 1, 2, 2, 3, 3}));
  EXPECT_EQ(groups(3), (Clustering{0, 1, 2, 3, 3, 4, 4}));
}

TEST(Rins, FindsTheBestSolutionThatKeepsItsGroupsWholeAndThenWaitsForTheNextPoint) {
  const Tuning tuning({{"most-rins-groups", "0.9"}, {"rins-work-per-arc", "1e9"}});
  const WithContext tuned({&tuning});
  int improved = 0;
  for_each_plain_graph(
      {.count = 500, .least_size = 3, .noise = 0.3}, [&](const Graph& graph, Random& random) {
        if (graph.size() == 0) return;
        Published root(graph, random);
        const Weight before = root.incumbent.cost();
        const Contraction small = contract(graph, agreed_groups(root.point, root.incumbent.clustering(), 0));
        while (root.rins.has_task()) root.rins.advance(1000, {});
        if (small.graph.size() <= 0.9 * graph.size()) {
          EXPECT_LE(plain_cost(graph, root.incumbent.clustering()), small.paid + optimum(small.graph));
        }
        improved += root.incumbent.cost() < before ? 1 : 0;
        root.bulletin.point.publish(root.point);
        EXPECT_TRUE(root.rins.has_task());
      });
  EXPECT_GT(improved, thinned(100));
}

// The search has merged and settled vertices by the time that it publishes.
TEST(Rins, GetsPointsWhoseSolutionsLiftToTheComponent) {
  const Tuning tuning(Tuning::Given{{"work-before-rins", "1"}});
  const WithContext tuned({&tuning});
  int reduced = 0;
  for_each_plain_graph({.count = 100, .least_size = 20, .most_size = 30, .noise = 0.1},
                       [&](const Graph& graph, Random& random) {
                         Incumbent incumbent(graph);
                         Bulletin bulletin;
                         Search({.incumbent = incumbent, .bulletin = &bulletin},
                                random.below(2) == 0 ? Form::kMatrix : Form::kLists)
                             .advance(1'000'000, {});
                         const std::shared_ptr<const FractionalSolution> point = bulletin.point.read();
                         if (!point) return;
                         const Vertex size = point->graph.size();
                         for (const auto [u, v, x] : point->pairs) EXPECT_LT(std::max(u, v), size);
                         const Clustering found =
                             connected_clusters(point->graph, random_clustering(size, random));
                         if (cost_of(point->graph, found) == kInfinite) return;
                         EXPECT_LE(plain_cost(graph, point->lifted(found)) -
                                       plain_cost(graph, point->lifted(singletons(size))),
                                   cost_of(point->graph, found) - cost_of(point->graph, singletons(size)));
                         reduced += size < graph.size() ? 1 : 0;
                       });
  EXPECT_GT(reduced, thinned(10));
}

}  // namespace
}  // namespace cledit::detail
