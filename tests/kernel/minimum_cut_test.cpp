#include "kernel/minimum_cut.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/stoer_wagner_min_cut.hpp>
#include <boost/version.hpp>

#include "tests/support/cases.hpp"

namespace cledit::detail {
namespace {

void expect_least_cut(const Graph& graph) {
  const Vertex size = graph.size();
  std::vector<Weight> capacities;
  for (Vertex u = 0; u < size; ++u) {
    for (Vertex v = 0; v < size; ++v) capacities.push_back(u == v ? 0 : cost_apart(graph.weight(u, v)));
  }
  Weight least = kInfinite;
  for (unsigned side = 1; side + 1 < 1U << size; ++side) {
    Weight cut = 0;
    graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
      if ((((side >> u) ^ (side >> v)) & 1U) != 0) cut += cost_apart(weight);
    });
    least = std::min(least, cut);
  }
  Meter meter;
  std::vector<Weight> copy = capacities;
  EXPECT_TRUE(all_cuts_reach(copy, size, least, meter));
  EXPECT_FALSE(all_cuts_reach(capacities, size, least + 1, meter));
}

TEST(MinimumCut, MatchesBruteForce) {
  for_each_graph({.noise = 0.4}, [](const Graph& graph, Random&) {
    if (graph.size() > 1) expect_least_cut(graph);
  });
}

TEST(MinimumCut, GivesUpAtTheStop) {
  std::vector<Weight> capacities{0, 5, 5, 0};
  Meter stopped(Stop({}, seconds_now()));
  EXPECT_FALSE(all_cuts_reach(capacities, 2, 1, stopped));
}

// The least cut weighs 6, and Boost 1.74 finds 7.
TEST(MinimumCut, IsRightWhereBoostIsNot) {
  const std::vector<WeightedPair> edges{{0, 1, 6}, {0, 2, 3}, {1, 3, 3}, {0, 4, 3}, {2, 4, 2},
                                        {1, 5, 3}, {3, 5, 2}, {0, 6, 3}, {2, 6, 3}, {4, 6, 2},
                                        {1, 7, 3}, {3, 7, 2}, {5, 7, 2}};
  expect_least_cut(Graph(8, edges, 0));
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property,
                        boost::property<boost::edge_weight_t, Weight>>
      graph(8);
  for (const auto [u, v, weight] : edges) add_edge(u, v, weight, graph);
  const Weight found = boost::stoer_wagner_min_cut(graph, get(boost::edge_weight, graph));
  if (BOOST_VERSION / 100 != 1074 && found == 6) GTEST_SKIP() << "this Boost finds the least cut";
  EXPECT_EQ(found, 7);
}

}  // namespace
}  // namespace cledit::detail
