// The switches, parameters and accounts of the techniques.
#include <gmock/gmock.h>

#include <set>

#include "kernel/techniques/ledger.hpp"
#include "solver/api/access.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

void expect_proof(const Problem& problem, const Tuning::Given& tune, const Number& optimum) {
  const Solution solution = solve(problem, {.threads = 1, .certificate = true, .tune = tune});
  EXPECT_EQ(solution.cost(), optimum);
  EXPECT_EQ(Access::number(instance_of(problem).value(certified_bound(problem, certificate_of(solution)))),
            optimum);
  for (const Account& account : solution.techniques())
    EXPECT_FALSE(account.work > 0 && tune.contains(account.name) && tune.at(account.name) == "off")
        << account.name;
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

TEST(Techniques, NoParameterChangesWhatIsProven) {
  const std::array problems{random_problem(3, Weights::kInteger, 14 + thinned(6U), 0.5),
                            random_sparse_problem(1, Weights::kDecimal, 20 + thinned(25U))};
  std::set<std::string> names;
  for (const Problem& problem : problems) {
    const Number optimum = solve(problem, {.threads = 1}).cost();
    for (const Parameter* parameter : all_parameters()) {
      SCOPED_TRACE(parameter->name());
      names.insert(parameter->name());
      for (const double value : {parameter->least, parameter->most})
        expect_proof(problem, {{parameter->name(), text_of(value)}}, optimum);
    }
  }
  EXPECT_EQ(names.size(), all_parameters().size());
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
                                       {"last-sigma", "99"}})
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
