// The switches, parameters and accounts of the techniques.
#include <gmock/gmock.h>

#include <set>

#include "benchmarks/families.hpp"
#include "kernel/techniques/ledger.hpp"
#include "solver/api/access.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"
#include "tests/support/long_run.hpp"

namespace cledit::detail {
namespace {

using Works = std::map<std::string, Work>;

// Gives the work of each technique that ran.
Works expect_proof(const Problem& problem, const Tuning::Given& tune, const Number& optimum,
                   unsigned other_ranks = 0) {
  const Ranks ranks(other_ranks);
  const Solution solution =
      solve_long(problem, {.threads = 1, .certificate = true, .tune = tune}, {.ranks = ranks.couriers}, {});
  EXPECT_EQ(solution.cost(), optimum);
  EXPECT_EQ(Access::number(instance_of(problem).value(certified_bound(problem, certificate_of(solution)))),
            optimum);
  Works works;
  for (const Account& account : solution.techniques()) {
    EXPECT_FALSE(account.work > 0 && tune.contains(account.name) && tune.at(account.name) == "off")
        << account.name;
    works[account.name] = account.work;
  }
  return works;
}

// A small problem, with thresholds that are so low that the techniques for large ones run on it.
struct Scene {
  Problem problem;
  Tuning::Given tune;
  unsigned other_ranks = 0;
  Number optimum = solve(problem, {.threads = 1}).cost();
  Works works = expect_proof(problem, tune, optimum, other_ranks);

  Works with(const std::string& name, const std::string& value) const {
    SCOPED_TRACE(name + '=' + value);
    Tuning::Given own = tune;
    own[name] = value;
    return expect_proof(problem, own, optimum, other_ranks);
  }
};

Problem problem_of(const Graph& graph) {
  std::vector<cledit::WeightedPair> pairs;
  graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) { pairs.push_back({u, v, weight}); });
  return Problem(graph.size(), pairs, graph.missing());
}

std::vector<Scene> scenes() {
  const Problem network = problem_of(power_law_graph(50, 4));
  const Problem sparse = random_sparse_problem(1, Weights::kDecimal, 120);
  return {
      {random_problem(3, Weights::kInteger, 14, 0.5), {}},
      {random_sparse_problem(1, Weights::kDecimal, 25), {}},
      {random_sparse_problem(2, Weights::kDecimal, 60), {{"isolation", "off"}, {"dominance", "off"}}},
      {random_problem(3, Weights::kInteger, 28, 0.5),
       {{"least-gram-graph", "2"},
        {"least-population-graph", "2"},
        {"work-before-rins", "1"},
        {"most-rins-groups", "0.9"},
        {"first-window-arcs", "40"},
        {"root-stall-below", "10"}}},
      {sparse, {{"first-window-arcs", "40"}, {"cycle-stall-below", "10"}}},
      {network, {{"least-priced-graph", "0"}}},
      {network,
       {{"directly-dense", "20"},
        {"least-priced-graph", "0"},
        {"first-search-work", "1000"},
        {"core-search-work", "1000"},
        {"most-hard-share", "0"},
        {"largest-core", "1"},
        {"prices-head-start", "0"}}},
      {problem_with_regions(4, 20),
       {{"least-graph-for-regions", "4"}, {"pieces", "off"}, {"root-stall-below", "10"}, {"prices", "off"}}},
      {problem_of(power_law_graph(24, 2)).for_modularity(), {}},
      {network.with_groups_apart({{0, 1, 2, 3, 4, 5, 6, 7}}), {{"small-set", "2"}}},
      {random_problem(3, Weights::kInteger, 12, 0.5).with_cluster_count(2, 2), {}},
      {random_problem(3, Weights::kInteger, 12, 0.2).with_max_cluster_size(3), {}},
      {branching_problem(), {{"work-before-best-first", "1"}}},
      {random_problem(3, Weights::kInteger, 24, 0.5), {{"root-stall-below", "10"}}, 1}};
}

TEST(Techniques, EachCanBeSwitchedOff) {
  const auto switch_each_off = [](const Problem& problem, Random&) {
    const Number optimum = solve(problem, {.threads = 1}).cost();
    Tuning::Given all;
    for (const Tunable& tunable : tunables()) {
      if (!tunable.is_switch) continue;
      SCOPED_TRACE(tunable.name);
      expect_proof(problem, {{tunable.name, all[tunable.name] = "off"}}, optimum);
    }
    if (problem.vertex_count() < 8) expect_proof(problem, all, optimum);
  };
  for_each_problem({.count = 70, .least_size = 4, .most_size = 15, .noise = 0.4}, switch_each_off);
  for_each_problem({.count = 35, .least_size = 4, .most_size = 20, .sparse = true}, switch_each_off);
}

// Some techniques have no account, so each has to show in the work that all have done.
TEST(Techniques, EachRunsInSomeSceneAndCanBeSwitchedOffThere) {
  const std::vector<Scene> all = scenes();
  for (const TechniqueRow& row : kTechniques) {
    const std::string name(row.name);
    const auto runs_in = [&](const Scene& scene) {
      if (!row.has_switch) return scene.works.contains(name) || scene.other_ranks > 0;
      return scene.other_ranks == 0 && scene.with(name, "off") != scene.works;
    };
    EXPECT_TRUE(std::ranges::any_of(all, runs_in)) << name;
  }
}

// Each parameter goes through the scenes until it has changed the work of one.
TEST(Techniques, NoParameterChangesWhatIsProven) {
  const std::vector<Scene> all = scenes();
  const std::vector<const Parameter*> parameters = all_parameters();
  std::set<std::string> names;
  std::vector<std::string> idle;
  for (const Parameter* parameter : parameters) {
    names.insert(parameter->name());
    EXPECT_GT(parameter->description.size(), 20U) << parameter->name();
    if (thinned(names.size()) == thinned(names.size() - 1)) continue;
    const auto steers = [&](const Scene& scene) {
      const Works least = scene.with(parameter->name(), text_of(parameter->least));
      return scene.with(parameter->name(), text_of(parameter->most)) != least && scene.other_ranks == 0;
    };
    if (std::ranges::none_of(all, steers)) idle.push_back(parameter->name());
  }
  // Some steer only threads or ranks, or take effect only in long solves.
  EXPECT_THAT(idle, testing::SizeIs(testing::Lt(parameters.size() / 4)));
  EXPECT_EQ(names.size(), parameters.size());
  EXPECT_LE(names.size(), 80U);
}

TEST(Techniques, AParameterHoldsForOneSolveOnAllItsThreads) {
  const auto ran = [](const Tuning::Given& tune, const std::string& name) {
    const std::vector<Account> accounts =
        solve(branching_problem(), {.threads = 2, .tune = tune}).techniques();
    return std::any_of(accounts.begin(), accounts.end(),
                       [&](const Account& own) { return own.name == name; });
  };
  EXPECT_FALSE(ran({{"least-gram-graph", "41"}}, "semidefinite"));
  EXPECT_TRUE(ran({{"no-such-name", "1"}}, "semidefinite"));
  for (const auto& bad : Tuning::Given{{"prices", "0"},
                                       {"branching", "off"},
                                       {"node-window", "1.5"},
                                       {"wide-gap", "nan"},
                                       {"most-hard-share", "4"}})
    EXPECT_THROW(solve(Problem(1), {.tune = {bad}}), std::invalid_argument) << bad.first;
}

TEST(Techniques, TheirGainsAddUpToTheMoves) {
  std::vector<Update> moves;
  const auto watch = [&](const Update& update) {
    if (!update.technique.empty()) moves.push_back(update);
  };
  const Solution solution = solve(branching_problem(), {.threads = 1, .watch = watch});
  double cost = moves.front().cost.to_double();
  double bound = 0;
  for (const Account& account : solution.techniques()) {
    cost -= account.cost_gain.to_double();
    bound += account.bound_gain.to_double();
    if (account.name != "packing") continue;
    EXPECT_GT(account.bound_gain, 0);
    EXPECT_GT(account.work, 0U);
  }
  EXPECT_EQ(Number(cost), solution.cost());
  EXPECT_EQ(Number(bound), solution.cost());
  EXPECT_EQ(moves.front().technique, "descent");
  EXPECT_EQ(moves.back().technique, "branching");
}

TEST(Techniques, WorkWithinAnotherCountsOnce) {
  Ledger ledger;
  const WithContext with({nullptr, &ledger});
  EXPECT_EQ(spend(Technique::kPacking, [] { return 5 + spend(Technique::kStars, [] { return Work{3}; }); }),
            8U);
  EXPECT_EQ(ledger[Technique::kPacking].work, 5U);
  EXPECT_EQ(ledger[Technique::kStars].work, 3U);
}

}  // namespace
}  // namespace cledit::detail
