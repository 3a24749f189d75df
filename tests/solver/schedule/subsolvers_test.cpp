// The subsolvers of one component, without the scheduler around them.
#include "solver/schedule/subsolvers.hpp"

#include <gmock/gmock.h>

#include <map>

#include "benchmarks/families.hpp"
#include "kernel/instance/modularity.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

struct Driven {
  explicit Driven(const Graph& graph) : incumbent(graph) {
    const auto root = std::make_shared<const Branch>(Branch{.proof = proof.sibling()});
    proof.include(root->proof);
    subsolvers.adopt({{}, {root}, kInfinite, {}, {}});
  }

  // Runs the next task, and gives its technique and its work.
  std::pair<std::string_view, Work> step(Work quota) {
    Subsolvers::Task task = subsolvers.take(Subsolvers::Offer::kAnyWork).value();
    const std::pair done(name_of(task.kind.technique), task.run(quota, {}));
    subsolvers.give_back(std::move(task), done.second);
    return done;
  }
  bool is_open() const { return subsolvers.bound() < incumbent.cost(); }

  Incumbent incumbent;
  SolveSettings settings;
  MemoryPool memory{std::size_t{1} << 30};
  ProofLog proof = ProofLog::recording();
  Subsolvers subsolvers{incumbent, settings, {memory, std::size_t{1} << 30}, 0, proof};
};

// Hubs make the searches of prices exponential and the stars long. Modularity has many cycles, and a dense
// graph long runs of annealing. A step that cannot pause is one part of a round, or linear in the graph.
TEST(Subsolvers, EachEndsItsTasksNearTheQuota) {
  constexpr Work kQuota = 200'000;
  const Tuning tuning({{"heuristics-share", "1"},
                       {"bound-share", "1"},
                       {"first-run-epochs", "300"},
                       {"work-before-rins", "1"},
                       {"most-rins-groups", "0.9"},
                       {"priced-degree", "100"},
                       {"sparse-stall-below", "10"},
                       {"prices-head-start", "0"}});
  const WithContext tuned({&tuning});
  Instance network;
  network.graph = std::make_shared<const Graph>(power_law_graph(1000, 6));
  const std::array graphs{power_law_graph(2000, 12), *modularity_instance(network, Decimal::of(1)).graph,
                          *instance_of(random_problem(1, Weights::kInteger, 300, 0.4)).graph};
  std::map<std::string_view, Work> totals;
  for (const Graph& graph : graphs) {
    Driven driven(graph);
    for (Work total = 0; total < thinned(Work{1'000'000'000}) && driven.is_open();) {
      const auto [name, work] = driven.step(kQuota);
      ASSERT_LT(work, kQuota + 80'000'000 + 200 * graph.arc_count()) << name << " on " << graph.size();
      total += work;
      totals[name] += work;
    }
  }
  if (thinned(10) < 10) return;
  for (const SubsolverKind& kind : subsolvers_in_use())
    EXPECT_GT(totals[name_of(kind.technique)], kQuota) << name_of(kind.technique);
  for (const char* name : {"prices", "sparse-stars", "annealing", "branching"})
    EXPECT_GT(totals[name], 50'000'000U) << name;
}

// A stop may come at any time, also between the looks that a Meter takes.
TEST(Subsolvers, EachHeuristicReturnsAfterAStopInTheMiddleOfItsTask) {
  const Tuning tuning({{"first-window-arcs", "300"}, {"largest-window-share", "1"}});
  const WithContext tuned({&tuning});
  const Graph graph = *instance_of(hard_problem()).graph;
  for (const SubsolverKind& kind : subsolvers_in_use()) {
    if (kind.role != SubsolverKind::kHeuristic || kind.technique == Technique::kRins) continue;
    for (int turn = 1; turn < 10; ++turn) {
      Incumbent incumbent(graph);
      const Stop stop({}, seconds_now() + 0.001 * turn);
      Bulletin bulletin;
      bulletin.prices.publish({{{}, {}, std::vector<double>(graph.size(), 1)}, 0, false, 0});
      const std::unique_ptr<Subsolver> heuristic =
          kind.start({.incumbent = incumbent, .limits = {1 << 20, stop}, .bulletin = &bulletin});
      while (!stop.reached()) heuristic->advance(1'000'000'000, {});
      EXPECT_EQ(incumbent.cost(), plain_cost(graph, incumbent.clustering()));
    }
  }
}

TEST(Subsolvers, ProveTheirBoundWhereverTheyAreCutOff) {
  const Tuning tuning({{"directly-dense", "20"},
                       {"least-priced-graph", "20"},
                       {"prices-head-start", "0"},
                       {"claim-of-bound", "0"}});
  const WithContext tuned({&tuning});
  int by_the_tree = 0;
  int by_another = 0;
  for (std::uint64_t seed = 0; seed < thinned(100U); ++seed) {
    Random random(seed);
    const Graph graph = power_law_graph(40 + random.below(40), 4 + random.below(5));
    Driven driven(graph);
    for (Vertex tasks = random.below(1500); tasks > 0 && driven.is_open(); --tasks) driven.step(30'000);
    driven.subsolvers.finish();
    ASSERT_GE(checked_bound(graph, driven.proof), driven.subsolvers.bound()) << seed;
    ++(driven.subsolvers.bound() == driven.subsolvers.tree().bound() ? by_the_tree : by_another);
  }
  EXPECT_GE(by_the_tree, thinned(5));
  EXPECT_GE(by_another, thinned(5));
}

TEST(Subsolvers, PricesAndTheTreeBothWorkAndTheirProofHolds) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    Random random(seed);
    std::vector<cledit::WeightedPair> edges(1500);
    for (cledit::WeightedPair& edge : edges) edge = {random.below(400), random.below(400)};
    const Problem problem(400, edges);
    const Solution solution = solve(problem, {.threads = 1 + static_cast<unsigned>(seed % 2),
                                              .certificate = true,
                                              .tune = {{"prices-head-start", "0"}, {"claim-of-bound", "0"}}});
    EXPECT_EQ(solution.status(), Status::kOptimal);
    EXPECT_EQ(Number(certified_bound(problem, certificate_of(solution))), solution.cost());
    if (seed % 2 == 1) continue;  // With two threads, one bound may finish before the other starts.
    for (const char* name : {"prices", "branching"})
      EXPECT_THAT(solution.techniques(), testing::Contains(testing::Field(&Account::name, name)));
  }
}

TEST(Subsolvers, OneThreadRepeatsExactly) {
  const auto accounts = [] {
    std::map<std::string, Work> work;
    for (const Account& own : solve(problem_with_regions(), {.threads = 1, .seed = 5}).techniques())
      work[own.name] = own.work;
    return work;
  };
  EXPECT_THAT(accounts(), testing::AllOf(testing::Eq(accounts()), testing::SizeIs(testing::Gt(8U))));
}

}  // namespace
}  // namespace cledit::detail
