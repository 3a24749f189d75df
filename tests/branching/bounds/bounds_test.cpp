// Each lower bound alone, against brute force.
#include <set>

#include "branching/bounds/disjoint/disjoint_packing.hpp"
#include "branching/bounds/disjoint/disjoint_stars.hpp"
#include "branching/bounds/fractional_packing.hpp"
#include "branching/bounds/stars/sparse_packing.hpp"
#include "branching/nodes/conflict_triples.hpp"
#include "branching/tuning.hpp"
#include "tests/support/cases.hpp"

namespace cledit::detail {
namespace {

void climb(FractionalPacking& packing, Weight target, int rounds) {
  for (int round = 0; round < rounds && packing.improve(target) == FractionalPacking::Trend::kRising;)
    ++round;
}

TEST(ConflictTriples, AreCountedAsByDefinition) {
  for_each_graph({.count = 200, .most_size = 80}, [](const Graph& graph, Random&) {
    const DenseGraph dense(graph);
    std::size_t count = 0;
    for (const Vertex centre : dense.vertices()) {
      dense.for_each_neighbour(centre, [&](Vertex u) {
        dense.for_each_neighbour(centre,
                                 [&](Vertex v) { count += u < v && dense.weight(u, v) <= 0 ? 1U : 0U; });
      });
    }
    EXPECT_EQ(count_conflict_triples(dense), count);
  });
}

TEST(DisjointPacking, NeverExceedsTheOptimum) {
  int tight = 0;
  for_each_graph({}, [&](const Graph& graph, Random& random) {
    DenseGraph dense(graph);
    branch_at_random(dense, random);
    const Weight bound = DisjointPacking().pack(dense);
    EXPECT_LE(dense.paid() + bound, optimum(dense));
    tight += bound > 0 && dense.paid() + bound == optimum(dense) ? 1 : 0;
  });
  EXPECT_GT(tight, 500);
}

TEST(FractionalPacking, NeverExceedsTheOptimumFromAColdOrInheritedStart) {
  int beats_disjoint = 0;
  for_each_graph({.noise = 0.3}, [&](const Graph& graph, Random& random) {
    DenseGraph dense(graph);
    FractionalPacking packing(dense, {}, random.next());
    WarmStart start;
    for (const bool at_root : {true, false}) {
      const Weight best = optimum(dense) - dense.paid();
      packing.load(start, best + 1, at_root, false);
      climb(packing, best + 1, 12);
      const Weight bound = packing.evaluate().rounded();
      EXPECT_LE(bound, best);
      beats_disjoint += bound > DisjointPacking().pack(dense) ? 1 : 0;
      start = packing.save();
      branch_at_random(dense, random);
    }
  });
  EXPECT_GT(beats_disjoint, 300);
}

// The shares run one after the other here, which gives what threads would.
TEST(FractionalPacking, ClimbsAsHighInShares) {
  const DenseGraph dense(*instance_of(random_problem(1, Weights::kInteger, 50, 0.3)).graph);
  const auto in_turn = [](unsigned count, const Team::Job& job) {
    for (unsigned i = 0; i < count; ++i) job({i, count});
  };
  std::vector<double> bounds;
  for (unsigned size = 1; size <= tuning::kLargestTeam; ++size) {
    FractionalPacking packing(dense, {}, 0);
    packing.load({}, 2000, true, false);
    for (int round = 0; round < 60; ++round) packing.improve(kMaxTotalWeight, {size, in_turn});
    bounds.push_back(static_cast<double>(packing.evaluate().rounded()));
    EXPECT_NEAR(bounds.back(), bounds.front(), 0.01 * bounds.front()) << size;
  }
}

TEST(FractionalPacking, FixesOnlyWhatAllCheaperSolutionsAgreeOn) {
  std::size_t fixed = 0;
  for_each_graph({.count = 1500, .most_size = 8, .noise = 0.3}, [&](const Graph& graph, Random& random) {
    const DenseGraph dense(graph);
    const Weight target = optimum(graph) + 1 + random.below(2);
    FractionalPacking packing(dense, {}, random.next());
    packing.load({}, target, true, false);
    climb(packing, target, 8);
    packing.evaluate();
    Fixings fixings;
    packing.fixings(target, fixings);
    for (const auto [u, v] : fixings.together) {
      DenseGraph against = dense;
      against.forbid(u, v);
      EXPECT_GE(optimum(against), target);
    }
    for (const auto [u, v] : fixings.apart) {
      DenseGraph against = dense;
      against.merge(u, v);
      EXPECT_GE(optimum(against), target);
    }
    fixed += fixings.together.size() + fixings.apart.size();
  });
  EXPECT_GT(fixed, 2000U);
}

TEST(DisjointStars, NeverExceedTheOptimum) {
  int tight = 0;
  for_each_graph({.noise = 0.3}, [&](const Graph& graph, Random&) {
    const Weight bound = pack_disjoint_stars(graph).bound;
    EXPECT_LE(bound, optimum(graph));
    tight += bound > 0 && bound == optimum(graph) ? 1 : 0;
  });
  EXPECT_GT(tight, 100);
}

TEST(DisjointStars, UseNoPairTwiceEvenAroundHubs) {
  Random random(0);
  std::vector<WeightedPair> edges;
  for (Vertex u = 0; u < 3000; ++u) {
    for (Vertex v = u + 1; v < 3000; ++v) {
      if (random.below(u < 5 || v < 200 ? 2 : 400) == 0) edges.push_back({u, v, 1});
    }
  }
  const Graph graph(3000, edges, -1);
  const PackedStars stars = pack_disjoint_stars(graph);
  std::set<std::pair<Vertex, Vertex>> used;
  for (std::size_t i = 0; i < stars.packing.conflicts.size(); ++i) {
    for (const Term& a : stars.packing.conflicts.terms(i)) {
      for (const Term& b : stars.packing.conflicts.terms(i)) {
        if (a.vertex >= b.vertex) continue;
        ASSERT_TRUE(used.emplace(a.vertex, b.vertex).second);
        ASSERT_EQ(graph.weight(a.vertex, b.vertex), -a.entry * b.entry);
      }
    }
  }
  EXPECT_GT(stars.bound, std::ssize(edges) / 2);
}

TEST(SparsePacking, NeverExceedsTheOptimum) {
  int tight = 0;
  for_each_graph({.noise = 0.3}, [&](const Graph& graph, Random& random) {
    const Weight best = optimum(graph);
    Incumbent incumbent(graph);
    DisjointStars stars({incumbent});
    stars.advance(1, {});
    SparsePacking packing(
        {.incumbent = incumbent, .seed = random.next(), .bound = stars.bound(), .start = stars.hand_over()});
    for (int round = 0; round < 8; ++round) packing.advance(1, {});
    EXPECT_LE(packing.bound(), best);
    tight += best > 0 && packing.bound() == best ? 1 : 0;
  });
  EXPECT_GT(tight, 500);
}

}  // namespace
}  // namespace cledit::detail
