// The search and the local search, without the pipeline around them.
#include "branching/tree/search.hpp"

#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

struct SearchResult {
  Weight cost;
  SearchStatistics statistics;
  std::size_t splits;
};

// Starts from the singletons, so the search has to find the solution too.
SearchResult search(const Graph& graph, bool fractional, bool splits = false, Form form = Form::kMatrix) {
  Incumbent incumbent(graph);
  std::vector<std::unique_ptr<Search>> open;
  open.push_back(
      std::make_unique<Search>(Assignment{.incumbent = incumbent, .fractional = fractional}, form));
  SearchResult result{};
  while (!open.empty()) {
    Search& next = *open.back();
    next.advance(1, {});
    if (next.stalled()) {
      result.statistics += next.statistics();
      open.pop_back();
    } else if (splits && next.can_split()) {
      const Branches taken = next.split();
      open.push_back(std::make_unique<Search>(Assignment{.incumbent = incumbent, .fractional = fractional},
                                              form, SearchSetup{.branch = taken[0].get()}));
      ++result.splits;
    }
  }
  result.cost = plain_cost(graph, incumbent.clustering());
  return result;
}

TEST(Search, FindsTheOptimumUnderEitherBound) {
  for_each_graph({}, [](const Graph& graph, Random&) {
    EXPECT_EQ(search(graph, false).cost, optimum(graph));
    EXPECT_EQ(search(graph, true).cost, optimum(graph));
  });
}

TEST(Search, FindsAndProvesTheOptimumOnLists) {
  SearchStatistics statistics;
  for_each_plain_graph({.count = 1500, .most_size = 11, .noise = 0.3, .is_thinned = false},
                       [&](const Graph& graph, Random& random) {
                         Incumbent incumbent(graph);
                         const ProofLog proof = ProofLog::recording();
                         Search search(
                             {.incumbent = incumbent, .fractional = random.below(3) != 0, .proof = proof},
                             Form::kLists);
                         while (!search.stalled()) search.advance(1, {});
                         EXPECT_EQ(plain_cost(graph, incumbent.clustering()), optimum(graph));
                         EXPECT_EQ(checked_bound(graph, proof), incumbent.cost());
                         statistics += search.statistics();
                       });
  EXPECT_GT(statistics.below_root.edge_cut, 0U);
  EXPECT_GT(statistics.root.components, 0U);
  EXPECT_GT(statistics.root.reduced_cost, 0U);
}

TEST(Search, BothFormsAgreeOnSparseGraphs) {
  for_each_graph({.count = 70, .least_size = 25, .most_size = 35, .sparse = true},
                 [](const Graph& graph, Random&) {
                   EXPECT_EQ(search(graph, true, true, Form::kLists).cost, search(graph, true).cost);
                 });
}

TEST(Search, KeepsItsBoundWhenItsBranchesFillTheMemory) {
  const Graph graph = *instance_of(random_problem(2, Weights::kUnit, 24, 0.5)).graph;
  Incumbent incumbent(graph);
  const ProofLog proof = ProofLog::recording();
  Search search({.incumbent = incumbent, .limits = {20'000, {}}, .fractional = false, .proof = proof},
                Form::kLists);
  while (!search.stalled()) search.advance(1, {});
  EXPECT_GT(search.bound(), 0);
  EXPECT_LT(search.bound(), incumbent.cost());
  EXPECT_GE(checked_bound(graph, proof), search.bound());
}

TEST(Search, LosesNothingWhenItGivesSubtreesAway) {
  std::size_t splits = 0;
  for_each_graph({.count = 700, .least_size = 9, .most_size = 11, .noise = 0.4},
                 [&](const Graph& graph, Random&) {
                   const SearchResult searched = search(graph, false, true);
                   EXPECT_EQ(searched.cost, optimum(graph));
                   splits += searched.splits;
                 });
  EXPECT_GT(splits, thinned(1000U));
}

// Each node gets a new search, in a form of its own, from nothing but its branch.
TEST(Search, ProvesTheOptimumBranchByBranch) {
  std::size_t settled = 0;
  for_each_plain_graph({.count = 500, .least_size = 9, .most_size = 11, .noise = 0.4}, [&](const Graph& graph,
                                                                                           Random& random) {
    Incumbent incumbent(graph);
    const ProofLog proof = ProofLog::recording();
    const bool fractional = random.below(4) == 0;
    Branches open{std::make_shared<const Branch>(Branch{.stage = Branch::Stage::kRoot, .proof = proof})};
    while (!open.empty()) {
      random.shuffle(open);
      const std::shared_ptr<const Branch> branch = std::move(open.back());
      open.pop_back();
      settled += branch->changes.settled.size();
      Search search({incumbent, {}, 0, fractional, branch->proof, branch->bound},
                    random.below(2) == 0 ? Form::kMatrix : Form::kLists, {.branch = branch.get()});
      for (Vertex steps = random.below(8); steps > 0; --steps) search.advance(1, {});
      search.wind_down();
      while (!search.stalled()) search.advance(1, {});
      for (const auto& rest : search.split()) open.push_back(rest);
    }
    EXPECT_EQ(plain_cost(graph, incumbent.clustering()), optimum(graph));
    EXPECT_EQ(checked_bound(graph, proof), incumbent.cost());
  });
  EXPECT_GT(settled, thinned(100U));
}

TEST(Search, BothBoundsAgreeWhereTheTreeIsDeep) {
  SearchStatistics disjoint;
  SearchStatistics fractional;
  for_each_graph({.count = 42, .least_size = 18, .most_size = 22, .noise = 0.45, .is_thinned = false},
                 [&](const Graph& graph, Random&) {
                   const SearchResult textbook = search(graph, false);
                   const SearchResult tuned = search(graph, true, true);
                   EXPECT_EQ(textbook.cost, tuned.cost);
                   disjoint += textbook.statistics;
                   fractional += tuned.statistics;
                 });
  EXPECT_GT(disjoint.nodes, 20'000U);
  EXPECT_GT(disjoint.below_root.components, 0U);
  EXPECT_GT(fractional.nodes, 42U);
  EXPECT_LT(fractional.nodes, disjoint.nodes / 10);
}

// No vertex of a cycle of five is reducible, until the search has decided one of its edges.
TEST(Search, AppliesTheKernelRuleBelowTheRoot) {
  const SearchResult cycle =
      search(Graph(5, {{{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {3, 4, 1}, {0, 4, 1}}}, -1), false);
  EXPECT_EQ(cycle.cost, 3);
  EXPECT_EQ(cycle.statistics.root.edge_cut, 0U);
  EXPECT_GT(cycle.statistics.below_root.edge_cut, 0U);
}

}  // namespace
}  // namespace cledit::detail
