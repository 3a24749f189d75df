#include <boost/graph/connected_components.hpp>
#include "kernel/contraction.hpp"
#include "kernel/model/clustering.hpp"
#include "kernel/working/dense_graph.hpp"

#include "kernel/model/boost_graph.hpp"
#include "kernel/model/pair_filter.hpp"
#include "tests/support/cases.hpp"

namespace cledit::detail {
namespace {

TEST(Clustering, CostsWhatTheDefinitionSays) {
  for_each_problem({}, [](const Problem& problem, Random& random) {
    const Graph& graph = *instance_of(problem).graph;
    const Clustering clustering = random_clustering(graph.size(), random);
    EXPECT_EQ(cost_of(graph, clustering), plain_cost(graph, clustering));
    EXPECT_LE(plain_cost(graph, connected_clusters(graph, clustering)), plain_cost(graph, clustering));
  });
}

TEST(PairFilter, HoldsEachListedPairAndFewOthers) {
  std::vector<WeightedPair> pairs;
  for (Vertex v = 0; v < 1000; ++v) pairs.push_back({v / 3, v + 1, v % 2 == 0 ? 1 : -2});
  const PairFilter filter(Graph(1001, pairs, -1));
  int others = 0;
  for (const WeightedPair& pair : pairs) {
    EXPECT_TRUE(filter.may_hold(pair.u, pair.v) && filter.may_hold(pair.v, pair.u));
    others += filter.may_hold(pair.u + 1, pair.v) ? 1 : 0;
  }
  EXPECT_LT(others, 100);
}

TEST(Contraction, KeepsTheCostOfEveryClusteringOfTheGroups) {
  for_each_graph({}, [](const Graph& graph, Random& random) {
    const Clusters groups(random_clustering(graph.size(), random));
    const Contraction contraction = contract(graph, groups);
    const Clustering coarse = random_clustering(groups.count(), random);
    Clustering fine = groups.labels();
    for (Vertex& label : fine) label = coarse[label];
    EXPECT_EQ(add_costs(contraction.paid, plain_cost(contraction.graph, coarse)), plain_cost(graph, fine));
  });
}

TEST(Constraints, BecomeInfiniteWeightsOrAContradiction) {
  int contradictions = 0;
  for_each_problem({.weights = {{Weights::kInfinite}}}, [&](const Problem& problem, Random&) {
    const ConstrainedGraph input = apply_constraints(instance_of(problem));
    contradictions += input.contradiction.empty() ? 0 : 1;
    EXPECT_EQ(input.contradiction.empty() ? input.paid + optimum(*input.graph) : kInfinite,
              optimum(instance_of(problem)));
  });
  EXPECT_GT(contradictions, thinned(100));
}

TEST(Fingerprint, DependsOnTheWeightsAndNotOnWhichAreListed) {
  const auto print = [](const Problem& problem) { return fingerprint(instance_of(problem)); };
  const Problem path(3, {{0, 1}, {1, 2}});
  EXPECT_EQ(print(path), print(Problem(3, {{0, 2, -1}}, 1)));
  EXPECT_NE(print(path), print(Problem(3, {{0, 1}, {0, 2}})));
  EXPECT_NE(print(path), print(Problem(4, {{0, 1}, {1, 2}})));
  EXPECT_NE(print(path), print(path.with_constraints({{0, 1}}, {})));
}

TEST(DenseGraph, MergingAndForbiddingSplitTheSolutions) {
  for_each_graph({.least_size = 2}, [](const Graph& graph, Random& random) {
    if (graph.size() < 2) return;
    const Vertex u = 1 + random.below(graph.size() - 1);
    if (graph.weight(0, u) == kForbidden) return;
    DenseGraph merged(graph);
    DenseGraph forbidden(graph);
    merged.merge(u, 0);
    forbidden.forbid(u, 0);
    EXPECT_EQ(std::min(optimum(merged), optimum(forbidden)), optimum(graph));
  });
}

TEST(DenseGraph, UndoRestoresEveryWeightAndNeighbour) {
  for_each_graph({}, [](const Graph& graph, Random& random) {
    const DenseGraph before(graph);
    DenseGraph dense(graph);
    const std::size_t mark = dense.mark();
    branch_at_random(dense, random);
    branch_at_random(dense, random);
    dense.undo(mark);
    EXPECT_EQ(dense.paid(), 0);
    ASSERT_EQ(dense.vertices(), before.vertices());
    for (const Vertex u : dense.vertices()) {
      EXPECT_EQ(dense.neighbours(u, 0), before.neighbours(u, 0));
      for (const Vertex v : dense.vertices()) EXPECT_EQ(dense.weight(u, v), before.weight(u, v));
    }
  });
}

TEST(Graph, RunsTheAlgorithmsOfBoost) {
  BOOST_CONCEPT_ASSERT((boost::IncidenceGraphConcept<Graph>));
  BOOST_CONCEPT_ASSERT((boost::VertexListGraphConcept<Graph>));
  for_each_graph({.count = 300, .least_size = 2, .most_size = 30, .sparse = true},
                 [](const Graph& graph, Random&) {
                   Clustering labels(graph.size());
                   boost::connected_components(graph, labels.data());
                   EXPECT_EQ(labels, Clusters(components(graph, kForbidden)).labels());
                 });
}

}  // namespace
}  // namespace cledit::detail
