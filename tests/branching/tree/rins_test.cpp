// Relaxation induced neighbourhood search, against brute force.
#include "branching/tree/rins.hpp"
#include "branching/tree/search.hpp"
#include "kernel/contraction.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

class BelowIncumbent final : public Goal {
 public:
  explicit BelowIncumbent(const Incumbent& incumbent) : incumbent_(incumbent) {}

  Weight cutoff() const override { return incumbent_.cutoff(); }
  bool takes_any_optimum() const override { return true; }
  std::optional<Pair> choose(Node& /*node*/, Relaxation* /*relaxation*/) override { return std::nullopt; }

 private:
  const Incumbent& incumbent_;
};

// A root with a poor incumbent, after a few rounds of its packing.
struct Root {
  Root(const Graph& graph, Random& random)
      : incumbent(graph),
        goal(incumbent),
        at{goal, incumbent, random.below(2) == 0 ? Form::kMatrix : Form::kLists,
           {},   true,      Random(random.next()),
           {},   nullptr,   Search::start_inner,
           0,    true},
        packing(at.node->make_packing({}, 0)) {
    incumbent.offer(connected_clusters(graph, random_clustering(graph.size(), random)));
    packing.load({}, incumbent.cost() + 1, true, false);
    for (int round = 0; round < 3; ++round) packing.improve(incumbent.cost() + 1);
  }

  Incumbent incumbent;
  BelowIncumbent goal;
  NodeState at;
  FractionalPacking packing;
};

TEST(Rins, MergesOnlyWhatTheIncumbentJoinsAndLeavesFreeVerticesAlone) {
  int merged = 0;
  for_each_plain_graph(
      {.count = 500, .least_size = 3, .noise = 0.3}, [&](const Graph& graph, Random& random) {
        Root root(graph, random);
        const Clustering best = root.incumbent.clustering();
        const std::size_t free = random.below(graph.size() + 1);
        const Clusters groups = agreed_groups(root.at.graph, root.packing.ascent(), best, free);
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

TEST(Rins, FindsTheBestSolutionThatKeepsItsGroupsWhole) {
  const Tuning tuning(Tuning::Given{{"most-rins-groups", "0.9"}});
  const WithContext tuned({&tuning});
  int improved = 0;
  for_each_plain_graph(
      {.count = 500, .least_size = 3, .noise = 0.3}, [&](const Graph& graph, Random& random) {
        Root root(graph, random);
        const Weight before = root.incumbent.cost();
        const Contraction small = contract(
            graph, agreed_groups(root.at.graph, root.packing.ascent(), root.incumbent.clustering(), 0));
        root.at.work = 1'000'000'000;
        Rins rins(root.at);
        rins.start_if_due(root.packing.ascent());
        ASSERT_EQ(rins.is_running(), small.graph.size() <= 0.9 * graph.size());
        if (!rins.is_running()) return;
        while (rins.is_running()) rins.advance(1000, {});
        EXPECT_LE(plain_cost(graph, root.incumbent.clustering()), small.paid + optimum(small.graph));
        improved += root.incumbent.cost() < before ? 1 : 0;
        rins.start_if_due(root.packing.ascent());
        EXPECT_FALSE(rins.is_running());
      });
  EXPECT_GT(improved, thinned(100));
}

TEST(Rins, LeavesTheProofOfItsRootWhole) {
  const Problem problem = branching_problem();
  const Graph& graph = *instance_of(problem).graph;
  const Tuning tuning(Tuning::Given{{"work-before-rins", "1"}, {"most-rins-groups", "0.9"}});
  Ledger ledger;
  const WithContext tuned({&tuning, &ledger});
  Incumbent incumbent(graph);
  const ProofLog proof = ProofLog::recording();
  Search search({.incumbent = incumbent, .proof = proof}, Form::kMatrix);
  while (!search.stalled()) search.advance(1000, {});
  EXPECT_EQ(checked_bound(graph, proof), incumbent.cost());
  EXPECT_GT(ledger[Technique::kRins].work.load(), 0U);
}

}  // namespace

}  // namespace cledit::detail
