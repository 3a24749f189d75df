// Semidefinite vectors, against brute force and the checker.
#include <gmock/gmock.h>

#include "branching/bounds/ascent.hpp"
#include "kernel/working/dense_graph.hpp"
#include "kernel/working/sparse_graph.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

// No conflict is separated, so all of the bound is theirs.
TEST(SemidefiniteVectors, BoundAndFixAsBruteForceAndTheCheckerAllow) {
  const Tuning tuning(Tuning::Given{{"least-gram-graph", "2"}});
  const WithContext tuned({&tuning});
  int tight = 0;
  std::size_t fixed = 0;
  for_each_plain_graph(
      {.count = 500, .least_size = 2, .noise = 0.3}, [&](const Graph& graph, Random& random) {
        const Weight best = optimum(graph);
        DenseGraph dense(graph);
        Ascent ascent(
            graph.size(), true, [&](Vertex u, Vertex v) { return graph.weight(u, v); }, {}, random.next());
        // They start on some of the vertices, and may then get more.
        WarmStart start{{}, {}, 0.5F};
        start.semidefinite.resize(graph.size() * Gram::kRank);
        for (Vertex v = 0; v < graph.size(); ++v)
          start.semidefinite[v * Gram::kRank] = random.below(3) > 0 ? 0.01F : 0;
        ascent.load(dense.edges(), start, best);
        if (random.below(3) > 0) ascent.add_semidefinite();
        for (Vertex round = random.below(40); round > 0;)
          round -= ascent.climb({4, 1, 0.2F, 2}, {}) ? 1U : 0U;
        ExactBound exact;
        ascent.evaluate(exact);
        ASSERT_LE(exact.rounded(), best);
        tight += best > 0 && exact.rounded() == best ? 1 : 0;
        ProofLog proof = ProofLog::recording();
        proof.bound(exact.packing);
        EXPECT_EQ(checked_bound(graph, proof), exact.rounded());

        const Fixings fixings = find_fixings(dense, ascent.rows(), exact, best + 1);
        fixed += fixings.size();
        ASSERT_TRUE(dense.fix(fixings));
        EXPECT_EQ(optimum(dense), best);
      });
  EXPECT_GT(tight, thinned(100));
  EXPECT_GT(fixed, thinned(1000U));
}

TEST(SemidefiniteVectors, TakeTheirLossAlongWhenTheyStartFromEarlierPoints) {
  RowStore rows(
      3, true, [](Vertex, Vertex) { return Weight{-1}; }, Limits().bytes);
  std::vector<float> start(3 * Gram::kRank);
  start[0] = 2;
  start[Gram::kRank + 1] = 1;
  EXPECT_DOUBLE_EQ(Gram(singletons(3), rows, start, 1, {}).loss(), 5);
}

// z has to stay the sum of the weights and of what the points add, also for the pairs of points that step
// together. A team shares the pass, and the last group is not full.
TEST(SemidefiniteVectors, MoveTheLevelsAlongOnAnyNumberOfThreads) {
  constexpr Vertex kSize = 503;
  constexpr float kSigma = 0.5F;
  for (const unsigned threads : {1U, 2U}) {
    const Team team = Team().resized(threads);
    RowStore rows(
        kSize, true, [](Vertex u, Vertex v) { return (u + v) % 17 == 0 ? kForbidden : Weight{1}; },
        Limits().bytes);
    Gram gram(singletons(kSize), rows, {}, 1, {});
    Random random(threads);
    gram.stir(random);
    std::vector<float> weights(rows.slot_count());
    for (float& weight : weights) weight = random.below(2) == 0 ? 2 : -2;
    const auto levels_now = [&] {
      std::vector<float> levels = weights;
      gram.add_to(levels, team);
      for (float& level : levels) level *= kSigma;
      return levels;
    };
    const std::vector<float> before = levels_now();
    std::vector<float> levels = before;
    for (int pass = 0; pass < 10; ++pass) gram.make_pass(levels, kSigma, team);
    EXPECT_THAT(levels, testing::Pointwise(testing::FloatNear(1e-3F), levels_now()));
    EXPECT_THAT(levels, testing::Not(testing::Pointwise(testing::FloatNear(0.1F), before)));
  }
}

// A biclique of 20 and 20 vertices, beside 3,000 edges that are clusters. Its matrix x has the eigenvalue
// -19, so steps of the usual length would diverge.
TEST(SemidefiniteVectors, TakeOnlyTheFractionalPartOfALargeGraph) {
  std::vector<WeightedPair> edges;
  for (Vertex v = 40; v < 6040; v += 2) edges.push_back({v, v + 1, 1});
  WarmStart start{{}, {}, 0.5F};
  start.conflicts.add(std::vector<Term>{{0, -1}, {20, 1}, {21, 1}}, 0);
  for (const WeightedPair& edge : edges) start.point.push_back({edge.u, edge.v, 1});
  for (Vertex pair = 0; pair < 400; ++pair) {
    edges.push_back({pair / 20, 20 + pair % 20, 1});
    start.point.push_back({pair / 20, 20 + pair % 20, 0.5F});
  }
  const Graph graph(6040, edges, -1);
  Ascent ascent(
      graph.size(), false, [&](Vertex u, Vertex v) { return graph.weight(u, v); }, {}, 0);
  ascent.load(SparseGraph(graph).edges(), start, 380);
  ASSERT_TRUE(ascent.add_semidefinite());
  for (int round = 0; round < 60;) round += ascent.climb({4, 1, 0.2F, 2}, {}) ? 1 : 0;
  ExactBound exact;
  ascent.evaluate(exact);
  EXPECT_LT(exact.packing.semidefinite.vertices.size(), 200U);
  EXPECT_THAT(exact.rounded(), testing::AllOf(testing::Ge(375), testing::Le(380)));
  ProofLog proof = ProofLog::recording();
  proof.bound(exact.packing);
  EXPECT_EQ(checked_bound(graph, proof), exact.rounded());
}

// The points of one side are alike, so those that step at the same time might overshoot together.
TEST(SemidefiniteVectors, BoundALargeBicliqueAsWellInATeam) {
  constexpr Vertex kSize = 512;
  std::vector<WeightedPair> edges;
  for (Vertex u = 0; u < kSize; u += 2) {
    for (Vertex v = 1; v < kSize; v += 2) edges.push_back({std::min(u, v), std::max(u, v), 1});
  }
  const Graph graph(kSize, edges, -1);
  const auto best = static_cast<Weight>(edges.size() - kSize / 2);
  for (const unsigned threads : {1U, 2U}) {
    Ascent ascent(
        kSize, true, [&](Vertex u, Vertex v) { return graph.weight(u, v); }, {}, 0);
    ascent.load(SparseGraph(graph).edges(), {{}, {}, 0.5F}, best);
    ASSERT_TRUE(ascent.add_semidefinite());
    for (int round = 0; round < 30;) round += ascent.climb({4, 1, 0.2F, 2}, Team().resized(threads)) ? 1 : 0;
    ExactBound exact;
    ascent.evaluate(exact);
    EXPECT_THAT(exact.rounded(), testing::AllOf(testing::Ge(best - best / 20), testing::Le(best))) << threads;
  }
}

// The vector (1, -1.5, 1), times 2, on a path whose edges weigh 12 and whose ends weigh -8: it leaves no
// reduced weight, so the bound is 24 - 17.
TEST(SemidefiniteVectors, AreReadStrictly) {
  const auto check = [](const std::string& text) {
    ProofLog proof = ProofLog::recording();
    proof.append(text);
    return checked_bound(Graph(4, {{{0, 1, 12}, {1, 2, 12}, {0, 2, -8}}}, -1), proof);
  };
  EXPECT_EQ(check("packing 0 0 3 1\n1 2\n2 -3\n3 2\n"), 7);
  EXPECT_EQ(check("packing 0 0 3 1\n1 2\n2 -3\n3 3\n"), 0);
  for (const char* wrong :
       {"packing 0 0 3 1\n1 2\n2 -3\n2 2\n", "packing 0 0 3 1\n1 2\n2 -3\n3\n", "packing 0 0 1 1\n1 2 2\n",
        "packing 0 0 1 1\n1 2147483648\n", "isolate 4\npacking 0 0 1 1\n1 2\n"})
    EXPECT_THROW(check(wrong), verify::Rejection) << wrong;
}

TEST(SemidefiniteVectors, BoundTheNodesOfADenseGraph) {
  const Problem problem = branching_problem();
  const Solution solution = solve(problem, {.threads = 1, .certificate = true});
  const std::string certificate = certificate_of(solution);
  EXPECT_THAT(certificate.substr(std::min(certificate.find("\nbranch "), certificate.size())),
              testing::ContainsRegex("\npacking [0-9]+ [0-9]+ [0-9]+ 32\n"));
  EXPECT_EQ(Number(certified_bound(problem, certificate)), solution.cost());
}

}  // namespace
}  // namespace cledit::detail
