// Relaxation induced neighbourhood search, against brute force.
#include "branching/tree/rins.hpp"
#include "branching/tree/packing_relaxation.hpp"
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

// The path 0-1-2 is a conflict, so the point cannot keep it whole. The edges 3-4 and 5-6 are in none.
TEST(Rins, FreesTheVerticesAtWhichThePointDiffersMost) {
  const Graph graph(7, std::vector<WeightedPair>{{0, 1, 9}, {1, 2, 2}, {3, 4, 5}, {5, 6, 5}}, -5);
  Incumbent incumbent(graph);
  const std::unique_ptr<Node> node = make_node(Form::kMatrix, incumbent);
  FractionalPacking packing = node->make_packing({}, 0);
  packing.load({}, 5, true, false);
  for (int round = 0; round < 100; ++round) packing.improve(5);
  const auto groups = [&](std::size_t free) {
    return agreed_groups(node->graph(), packing.ascent(), {0, 0, 0, 1, 1, 2, 2}, free).labels();
  };
  EXPECT_EQ(groups(0), (Clustering{0, 0, 1, 2, 2, 3, 3}));
  EXPECT_EQ(groups(3), (Clustering{0, 1, 2, 3, 3, 4, 4}));
}

// Each search is solved, so each frees more vertices than the last.
TEST(Rins, GoesOnWhenItCanFreeNoMore) {
  std::vector<WeightedPair> pairs;
  for (Vertex u = 0; u < 60; ++u) {
    for (Vertex v = u / 20 * 20; v < u; ++v) pairs.push_back({v, u, 1});
  }
  const Graph graph(60, pairs, -1);
  Random random(0);
  Root root(graph, random);
  root.incumbent.offer(components(graph));
  Rins rins(root.at);
  for (root.at.work = 1'000'000'000; root.at.work < 1'000'000'000'000; root.at.work *= 3) {
    rins.start_if_due(root.packing.ascent(), {});
    ASSERT_TRUE(rins.is_running());
    while (rins.is_running()) rins.advance(1000, {});
  }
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
        rins.start_if_due(root.packing.ascent(), {});
        ASSERT_EQ(rins.is_running(), small.graph.size() <= 0.9 * graph.size());
        if (!rins.is_running()) return;
        while (rins.is_running()) rins.advance(1000, {});
        EXPECT_LE(plain_cost(graph, root.incumbent.clustering()), small.paid + optimum(small.graph));
        improved += root.incumbent.cost() < before ? 1 : 0;
        rins.start_if_due(root.packing.ascent(), {});
        EXPECT_FALSE(rins.is_running());
      });
  EXPECT_GT(improved, thinned(100));
}

// So few vertices have no regions, so each inner search is one of RINS.
TEST(Rins, LeavesTheProofOfItsRootWhole) {
  const Tuning tuning(
      Tuning::Given{{"work-before-rins", "1"}, {"most-rins-groups", "0.9"}, {"reduced-cost", "off"}});
  const WithContext tuned({&tuning});
  static int searches = 0;
  for_each_plain_graph({.count = 40, .least_size = 20, .most_size = 30, .noise = 0.3},
                       [](const Graph& graph, Random& random) {
                         if (graph.edge_count() == 0) return;
                         Root root(graph, random);
                         root.at.start_search = [](Assignment assignment, Form form, bool is_root) {
                           ++searches;
                           return Search::start_inner(std::move(assignment), form, is_root);
                         };
                         root.at.proof = ProofLog::recording();
                         PackingRelaxation relaxation(root.at);
                         WarmStart cold;
                         relaxation.load(cold, true, {});
                         for (int step = 0; step < 200 && !root.at.is_closed() &&
                                            relaxation.improve(100'000, {}) == Relaxation::Verdict::kGoOn;)
                           ++step;
                         EXPECT_EQ(checked_bound(graph, root.at.proof), root.at.bound);
                       });
  EXPECT_GT(searches, 5);
}

}  // namespace

}  // namespace cledit::detail
