// Each reduction alone, against brute force.
#include "kernel/dominance.hpp"
#include "kernel/isolation_rule.hpp"
#include "kernel/kernel_rule.hpp"
#include "kernel/list_node_rules.hpp"
#include "kernel/matrix_node_rule.hpp"
#include "kernel/model/clustering.hpp"
#include "kernel/twin_rule.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

using Rule = std::function<void(Reduction&, Random&)>;

RuleCounts expect_safe(const Graph& graph, const Rule& rule, Random& random) {
  Reduction reduction(std::make_shared<const Graph>(graph));
  rule(reduction, random);
  EXPECT_EQ(reduction.paid() + optimum(reduction.graph()), optimum(graph));
  const Clustering any = random_clustering(reduction.graph().size(), random);
  EXPECT_LE(plain_cost(graph, reduction.lift(any)),
            add_costs(reduction.paid(), plain_cost(reduction.graph(), any)));
  return reduction.counts();
}

RuleCounts expect_safe_on_random_graphs(const Rule& rule) {
  RuleCounts counts;
  for (const bool sparse : {false, true}) {
    for_each_graph({.count = sparse ? 2000U : 7000U, .sparse = sparse},
                   [&](const Graph& graph, Random& random) { counts += expect_safe(graph, rule, random); });
  }
  return counts;
}

void kernel(Reduction& reduction, Random& /*random*/) { reduce_to_kernel(reduction); }

TEST(KernelRule, KeepsTheOptimum) {
  EXPECT_GT(expect_safe_on_random_graphs(kernel).edge_cut, thinned(2000U));
}

TEST(TwinRule, KeepsTheOptimum) {
  const auto rule = [](Reduction& reduction, Random&) { merge_twins(reduction); };
  EXPECT_GT(expect_safe_on_random_graphs(rule).twins, thinned(1000U));
}

TEST(TwinRule, MergesTwinsWhosePairIsUnlistedAndFree) {
  const std::vector<WeightedPair> pairs{{0, 3, 2},  {1, 3, 2},  {2, 3, 2}, {0, 4, -1},
                                        {1, 4, -1}, {2, 4, -1}, {3, 4, 5}};
  for (const Weight missing : {0, -3}) {
    Reduction reduction(std::make_shared<const Graph>(5, pairs, missing));
    merge_twins(reduction);
    EXPECT_EQ(reduction.graph().size(), missing == 0 ? 3U : 5U);
  }
}

TEST(DominantEdges, KeepTheOptimum) {
  const auto rule = [](Reduction& reduction, Random&) { merge_dominant_edges(reduction); };
  EXPECT_GT(expect_safe_on_random_graphs(rule).dominant, thinned(3000U));
}

TEST(ListNodeRules, KeepTheOptimumAfterAnyBranching) {
  RuleCounts counts;
  for_each_plain_graph({}, [&](const Graph& graph, Random& random) {
    SparseGraph sparse(graph);
    ProofLog proof = ProofLog::recording();
    Meter meter;
    for (int depth = 0; depth < 3; ++depth) {
      const Weight before = optimum(sparse);
      reduce_list_node(sparse, proof, counts, meter);
      EXPECT_EQ(optimum(sparse), before);
      if (depth == 0) {
        EXPECT_EQ(checked_bound(graph, proof), sparse.paid());
      }
      branch_at_random(sparse, random);
    }
  });
  EXPECT_GT(counts.edge_cut, thinned(300U));
  EXPECT_GT(counts.dominant, thinned(3000U));
}

TEST(IsolationRule, KeepsTheOptimumWhateverTheCandidates) {
  const auto rule = [](Reduction& reduction, Random& random) {
    isolate_clusters(reduction, Clusters(random_clustering(reduction.graph().size(), random)));
  };
  EXPECT_GT(expect_safe_on_random_graphs(rule).isolation, thinned(1000U));
}

TEST(InseparableVertices, MergeWithoutChangingTheOptimum) {
  for_each_problem({.weights = {{Weights::kInfinite}}}, [](const Problem& problem, Random&) {
    Instance unconstrained;
    unconstrained.graph = instance_of(problem).graph;
    const ConstrainedGraph input = apply_constraints(unconstrained);
    Reduction reduction(input.graph);
    merge_inseparable(reduction, input);
    EXPECT_EQ(add_costs(reduction.paid(), optimum(reduction.graph())), optimum(*instance_of(problem).graph));
  });
}

TEST(MatrixNodeRule, KeepsTheOptimumAfterAnyBranching) {
  std::size_t fired_again = 0;
  for_each_graph({.count = 7000}, [&](const Graph& graph, Random& random) {
    DenseGraph dense(graph);
    MatrixNodeRule rule;
    ProofLog none;
    Meter meter;
    for (int depth = 0; depth < 3; ++depth) {
      const Weight before = optimum(dense);
      const std::size_t fired = rule.apply(dense, none, meter);
      EXPECT_EQ(optimum(dense), before);
      fired_again += depth > 0 ? fired : 0;
      branch_at_random(dense, random);
    }
  });
  EXPECT_GT(fired_again, thinned(1000U));
}

TEST(SizeBound, NeverExceedsTheOptimumOfAKernel) {
  Weight total = 0;
  for_each_graph({.count = 7000}, [&](const Graph& graph, Random&) {
    Reduction reduction(std::make_shared<const Graph>(graph));
    reduce_to_kernel(reduction);
    EXPECT_LE(kernel_size_bound(reduction.graph()), optimum(reduction.graph()));
    total += kernel_size_bound(reduction.graph());
  });
  EXPECT_GT(total, thinned(1000));
}

void expect_both_forms_find(const Graph& graph, Weight known) {
  ASSERT_EQ(optimum(graph), known);
  Random random(0);
  expect_safe(graph, kernel, random);
  DenseGraph dense(graph);
  ProofLog none;
  Meter meter;
  MatrixNodeRule().apply(dense, none, meter);
  EXPECT_EQ(optimum(dense), known);
}

// The paper's step 3, taken to the letter at vertex 0, reports 6.
TEST(PaperCounterexample, HeavyNonEdgesOutweighTheEdgesToTheAnchor) {
  expect_both_forms_find(Graph(4, {{{0, 1, 1}, {0, 2, 1}, {1, 2, 2}, {1, 3, 2}, {0, 3, -3}, {2, 3, -3}}}, -1),
                         2);
}

// The paper's condition holds at vertex 0, and its rule reports 1.
TEST(PaperCounterexample, AZeroWeightVoidsTheCondition) {
  expect_both_forms_find(Graph(3, {{{0, 1, 0}, {0, 2, 2}, {1, 2, 1}}}, -1), 0);
}

// The paper's real-weighted condition, with |N(v)| - 1 for |N[v]| - 1, would leave this path alone.
TEST(PaperCounterexample, TheRealWeightedConditionCountsTheVertexItself) {
  Reduction reduction(instance_of(Problem(3, {{0, 1, 2.5}, {1, 2, 1}})).graph);
  reduce_to_kernel(reduction, {StandIn::Form::kPath, 10});
  EXPECT_GT(reduction.counts().edge_cut, 0U);
  EXPECT_EQ(reduction.paid() + optimum(reduction.graph()), 10);
}

// A clique of five, three of them adjacent to one more vertex. The paper leaves out the cost |Y| = 2.
TEST(PaperCounterexample, Step3UPaysForTheVerticesThatItDrops) {
  std::vector<WeightedPair> edges{{2, 5, 1}, {3, 5, 1}, {4, 5, 1}};
  for (Vertex u = 0; u < 5; ++u) {
    for (Vertex v = u + 1; v < 5; ++v) edges.push_back({u, v, 1});
  }
  Reduction reduction(std::make_shared<const Graph>(6, edges, -1));
  reduce_to_kernel(reduction, {StandIn::Form::kClique});
  EXPECT_EQ(reduction.paid(), 2);
  EXPECT_EQ(reduction.graph().size(), 0U);
}

}  // namespace
}  // namespace cledit::detail
