// Semidefinite vectors, against brute force and the checker.
#include <gmock/gmock.h>

#include "branching/bounds/ascent.hpp"
#include "kernel/working/dense_graph.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

// No conflict is separated, so all of the bound is theirs.
TEST(SemidefiniteVectors, BoundAndFixAsBruteForceAndTheCheckerAllow) {
  int tight = 0;
  std::size_t fixed = 0;
  for_each_plain_graph(
      {.count = 500, .least_size = 2, .noise = 0.3}, [&](const Graph& graph, Random& random) {
        const Weight best = optimum(graph);
        DenseGraph dense(graph);
        Ascent ascent(
            graph.size(), true, [&](Vertex u, Vertex v) { return graph.weight(u, v); }, {}, random.next());
        ascent.load(dense.edges(), {{}, {}, 0.5F}, best);
        ascent.add_semidefinite(dense.vertices(), {});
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
