// Each lower bound alone, against brute force.
#include <set>

#include "branching/bounds/cycles/disjoint_cycles.hpp"
#include "branching/bounds/disjoint/disjoint_packing.hpp"
#include "branching/bounds/disjoint/disjoint_stars.hpp"
#include "branching/bounds/large/large_conflicts.hpp"
#include "branching/bounds/stars/sparse_packing.hpp"
#include "branching/nodes/conflict_triples.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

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
    Meter meter;
    const Weight bound = DisjointPacking().pack(dense, meter).bound;
    EXPECT_LE(dense.paid() + bound, optimum(dense));
    tight += bound > 0 && dense.paid() + bound == optimum(dense) ? 1 : 0;
  });
  EXPECT_GT(tight, thinned(500));
}

TEST(DisjointCycles, ProveWhatTheyClaimWhateverTheSolution) {
  int tight = 0;
  for_each_plain_graph({.noise = 0.3}, [&](const Graph& graph, Random& random) {
    Meter meter;
    const DisjointBound packed = pack_disjoint_cycles(
        graph, random.below(2) == 0 ? components(graph) : random_clustering(graph.size(), random), meter);
    EXPECT_LE(packed.bound, optimum(graph));
    ProofLog proof = ProofLog::recording();
    proof.bound(packed.packing);
    EXPECT_EQ(checked_bound(graph, proof), packed.bound);
    tight += packed.bound > 0 && packed.bound == optimum(graph) ? 1 : 0;
  });
  EXPECT_GT(tight, thinned(500));
}

TEST(LargePacking, NeverExceedsTheOptimumOfADisturbedShape) {
  int tight = 0;
  for (std::uint64_t seed = 0; seed < thinned(600U); ++seed) {
    Random random(seed);
    const Vertex centres = 1 + random.below(4);
    const Weight edge = 1 + random.below(centres == 1 ? 6 : 2);
    std::vector<WeightedPair> pairs;
    for (Vertex u = 0; u < 10; ++u) {
      for (Vertex v = u + 1; v < 10; ++v) {
        const std::array<Weight, 5> oddities{0, 1, -2, Weight{1} << 40, kForbidden};
        pairs.push_back({u, v,
                         random.below(40) == 0         ? oddities[random.below(5)]
                         : u < centres && v >= centres ? edge
                                                       : -1});
      }
    }
    const Graph graph(10, pairs, -1);
    Incumbent incumbent(graph);
    incumbent.set_ceiling(optimum(graph));
    const ProofLog proof = ProofLog::recording();
    Bulletin bulletin;
    LargePacking packing({.incumbent = incumbent, .proof = proof, .bulletin = &bulletin});
    while (packing.appetite() > 0) packing.advance(1, {});
    ASSERT_LE(packing.bound(), optimum(graph)) << seed;
    ASSERT_EQ(checked_bound(graph, proof), packing.bound()) << seed;
    tight += packing.bound() == optimum(graph) ? 1 : 0;
  }
  EXPECT_GT(tight, thinned(100));
}

TEST(DisjointStars, NeverExceedTheOptimum) {
  int tight = 0;
  for_each_graph({.noise = 0.3}, [&](const Graph& graph, Random&) {
    Meter meter;
    const Weight bound = pack_disjoint_stars(graph, meter).bound;
    EXPECT_LE(bound, optimum(graph));
    tight += bound > 0 && bound == optimum(graph) ? 1 : 0;
  });
  EXPECT_GT(tight, thinned(100));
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
  Meter meter;
  const DisjointBound stars = pack_disjoint_stars(graph, meter);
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
    Meter meter;
    SparsePacking packing({incumbent, {}, random.next()}, start_from(pack_disjoint_stars(graph, meter)));
    while (packing.rounds() < 8) packing.advance(1, {});
    packing.flush();
    EXPECT_LE(packing.bound(), best);
    tight += best > 0 && packing.bound() == best ? 1 : 0;
  });
  EXPECT_GT(tight, thinned(500));
}

}  // namespace
}  // namespace cledit::detail
