// The search for good solutions.
#include <algorithm>
#include <array>

#include "branching/incumbent/crossover.hpp"
#include "branching/incumbent/greedy_contraction.hpp"
#include "branching/incumbent/local_search.hpp"
#include "branching/incumbent/multilevel.hpp"
#include "branching/incumbent/population.hpp"
#include "kernel/contraction.hpp"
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
  EXPECT_GT(improved, thinned(1000));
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

// Merges the heaviest pair of the contracted graph, and starts over.
Clustering contracted_slowly(const Graph& graph) {
  for (Clustering labels = singletons(graph.size());;) {
    const Clusters clusters(labels);
    WeightedPair best{0, 0, 0};
    contract(graph, clusters).graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
      if (weight > best.weight) best = {u, v, weight};
    });
    labels = clusters.labels();
    if (best.weight == 0) return labels;
    std::replace(labels.begin(), labels.end(), best.v, best.u);
  }
}

TEST(GreedyContraction, MergesTheHeaviestPairFirst) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const Vertex size = 1 + random.below(40);
    const double density = random.unit();
    std::vector<WeightedPair> pairs;
    for (Vertex u = 0; u < size; ++u) {
      for (Vertex v = 0; v < u; ++v) {
        const Weight weight =
            random.below(30) == 0 ? kForbidden : Weight{random.below(2'000'000'000)} - 900'000'000;
        if (random.unit() < density) pairs.push_back({u, v, weight});
      }
    }
    const Graph graph(size, pairs, 0);
    Meter meter;
    EXPECT_EQ(Clusters(contract_greedily(graph, meter)).labels(), contracted_slowly(graph)) << seed;
  }
}

TEST(Heuristics, EachLowersTheCostOfSomeGraphsAndRaisesNone) {
  const Tuning tuning(
      {{"first-window-arcs", "12"}, {"largest-window-share", "1"}, {"least-population-graph", "2"}});
  const WithContext tuned({&tuning});
  for (const SubsolverKind& kind : subsolvers_in_use()) {
    const bool reads_a_bound = kind.technique == Technique::kRins || kind.technique == Technique::kChains;
    if (kind.role != SubsolverKind::kHeuristic || reads_a_bound) continue;
    int improved = 0;
    for_each_graph({.count = 100, .least_size = 6, .noise = 0.3}, [&](const Graph& graph, Random& random) {
      Incumbent incumbent(graph);
      const Weight before = incumbent.cost();
      const std::unique_ptr<Subsolver> heuristic = kind.start({incumbent, {}, random.next()});
      for (int turn = 0; heuristic && turn < 6; ++turn) heuristic->advance(20'000, {});
      if (heuristic) heuristic->flush();
      EXPECT_EQ(incumbent.cost(), plain_cost(graph, incumbent.clustering()));
      EXPECT_LE(incumbent.cost(), before);
      improved += incumbent.cost() < before ? 1 : 0;
    });
    EXPECT_GT(improved, thinned(30)) << name_of(kind.technique);
  }
}

TEST(LocalSearch, NearlyAlwaysFindsTheOptimumOfASmallGraph) {
  int missed = 0;
  for_each_graph({.count = 700, .noise = 0.3}, [&](const Graph& graph, Random& random) {
    if (graph.size() == 0) return;
    Incumbent incumbent(graph);
    LocalSearch({incumbent, {}, random.next()}).advance(100'000, {});
    EXPECT_EQ(incumbent.cost(), plain_cost(graph, incumbent.clustering()));
    missed += incumbent.cost() > optimum(graph) ? 1 : 0;
  });
  EXPECT_LT(missed, 14);
}

TEST(GreedyContraction, InBalanceEndsWhereNoMergeHelpsAndVariesWithItsSeed) {
  int differs = 0;
  for_each_graph({.count = 500, .least_size = 2, .most_size = 25, .sparse = true}, [&](const Graph& graph,
                                                                                       Random& random) {
    if (graph.missing() != 0) return;
    Meter meter;
    const Clusters found(contract_in_balance(graph, random.next(), meter));
    EXPECT_LE(plain_cost(graph, found.labels()), plain_cost(graph, singletons(graph.size())));
    EXPECT_EQ(contract(graph, found).graph.edge_count(), 0U);
    differs += found.labels() != Clusters(contract_in_balance(graph, random.next(), meter)).labels() ? 1 : 0;
  });
  EXPECT_GT(differs, thinned(10));
}

TEST(Annealer, DescendsToWhereNoSingleMoveHelps) {
  const std::array kinds{Weights::kUnit, Weights::kInteger};
  for (const bool sparse : {false, true}) {
    for_each_graph({.count = 200, .least_size = 1, .most_size = 30, .weights = kinds, .sparse = sparse},
                   [](const Graph& graph, Random& random) {
                     Annealer annealer(graph, 0);
                     annealer.assign(random_clustering(graph.size(), random));
                     annealer.descend({});
                     for (const double margin : annealer.margins()) EXPECT_GE(margin, 0);
                   });
  }
}

TEST(DenseAnnealer, DescendsToWhereNoSingleMoveHelps) {
  const std::array kinds{Weights::kUnit, Weights::kInteger};
  for_each_graph({.count = 200, .least_size = 1, .most_size = 40, .weights = kinds},
                 [](const Graph& graph, Random& random) {
                   DenseAnnealer annealer(graph, random.next());
                   annealer.assign(random_clustering(graph.size(), random));
                   for (int epoch = 0; epoch < 20; ++epoch) annealer.epoch(3);
                   annealer.descend();
                   Clustering moved = annealer.clustering();
                   const Weight cost = plain_cost(graph, moved);
                   const Vertex v = random.below(graph.size());
                   for (moved[v] = 0; moved[v] < graph.size(); ++moved[v])
                     EXPECT_GE(plain_cost(graph, moved), cost);
                 });
}

TEST(Population, NearlyAlwaysFindsTheOptimumUnderAnyWeights) {
  int missed = 0;
  for_each_graph({.count = 100, .least_size = 2, .noise = 0.4}, [&](const Graph& graph, Random& random) {
    Incumbent incumbent(graph);
    Population({incumbent, {}, random.next()}).advance(3'000'000, {});
    missed += incumbent.cost() > optimum(graph) ? 1 : 0;
  });
  EXPECT_LT(missed, 3);
}

TEST(Crossover, TakesTheLargestClustersInTurn) {
  EXPECT_EQ(largest_in_turn({0, 0, 0, 3, 3, 5}, {1, 1, 2, 2, 4, 4}), (Clustering{0, 0, 0, 2, 1, 1}));
}

}  // namespace
}  // namespace cledit::detail
