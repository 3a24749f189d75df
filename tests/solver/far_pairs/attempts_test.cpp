#include <gmock/gmock.h>

#include "solver/api/access.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

using Tune = std::map<std::string, std::string>;

// With these, even a small problem needs its attempts.
const Tune kLazy{{"small-set", "2"},
                 {"first-pairs-of-all", "0"},
                 {"first-pairs-of-an-arc", "0.25"},
                 {"descents-of-a-repair", "1"},
                 {"most-listed-share", "0.96"},
                 {"work-before-inspection", "13"}};

// Returns the certificate.
std::string expect_true_optimum(const Problem& problem, const Tune& tune) {
  const Instance& instance = instance_of(problem);
  const Weight least = optimum(instance);
  const Solution solution = solve(problem, {.threads = 1, .certificate = true, .tune = tune});
  EXPECT_EQ(Access::decimal(solution.cost()), instance.value(least));
  EXPECT_EQ(solution.lower_bound(), solution.cost());
  EXPECT_EQ(certified_bound(problem, certificate_of(solution)), least);
  const Solution stopped = solve(problem, {.time_limit = 0, .threads = 1, .certificate = true, .tune = tune});
  EXPECT_EQ(stopped.status() == Status::kInfeasible, least == kInfinite);
  EXPECT_LE(certified_bound(problem, certificate_of(stopped)), least);
  if (least < kInfinite) {
    EXPECT_EQ(solve(problem, {.budget = solution.cost(), .threads = 1, .tune = tune}).cost(),
              solution.cost());
    EXPECT_EQ(solve(problem, {.threads = 1, .start = solution.labels(), .tune = tune}).labels(),
              solution.labels());
  }
  return certificate_of(solution);
}

TEST(FarPairs, GroupsMeetBruteForceWithACertificate) {
  for (const bool sparse : {false, true}) {
    for_each_problem({.count = 700, .most_size = 10, .sparse = sparse},
                     [](const Problem& plain, Random& random) {
                       const Problem problem =
                           plain.with_groups_apart(random_groups(random.below(9999), plain.vertex_count()));
                       for (const Tune& tune : {Tune(), kLazy, Tune{{"far-pairs", "off"}}})
                         expect_true_optimum(problem, tune);
                     });
  }
}

TEST(FarPairs, ACapMeetsBruteForceWithACertificate) {
  int with_named_pairs = 0;
  for_each_problem(
      {.count = 2100, .most_size = 10, .is_thinned = false}, [&](const Problem& problem, Random&) {
        with_named_pairs +=
            testing::Value(expect_true_optimum(problem, kLazy), testing::ContainsRegex("\ncap [0-9.]+ [0-9]"))
                ? 1
                : 0;
      });
  EXPECT_GT(with_named_pairs, 10);
}

// Vertex 1 must go with 2, which brings 0 and 3 together, though no start or solution has joined those.
TEST(FarPairs, AStartThatCutsAConstraintJoinsNoUnlistedPair) {
  const Problem problem =
      Problem(4, {{0, 1, 1}, {2, 3, 1}}, 0).with_constraints({{1, 2}}, {}).with_groups_apart({{0, 3}});
  EXPECT_EQ(solve(problem, {.time_limit = 0, .start = {0, 0, 1, 1}}).status(), Status::kFeasible);
  for_each_problem({.count = 1400, .least_size = 3, .weights = std::span(kAllWeights).last(1)},
                   [](const Problem& plain, Random& random) {
                     const Problem grouped =
                         plain.with_groups_apart(random_groups(random.below(9999), plain.vertex_count()));
                     const Clustering start = random_clustering(instance_of(plain).graph->size(), random);
                     const Solution solution =
                         solve(grouped, {.threads = 1, .start = {start.begin(), start.end()}, .tune = kLazy});
                     EXPECT_EQ(Access::decimal(solution.cost()),
                               instance_of(plain).value(optimum(instance_of(grouped))));
                   });
}

TEST(FarPairs, GroupsGoWithTheOtherQuestions) {
  for_each_problem({.count = 210, .least_size = 3, .most_size = 7}, [](const Problem& plain, Random& random) {
    const Problem problem = plain.with_groups_apart(random_groups(random.below(9999), plain.vertex_count()));
    Weight of_three = kInfinite;
    for_each_solution(instance_of(problem), [&](Clustering each, Weight cost) {
      if (normalize(each) == 3) of_three = std::min(of_three, cost);
    });
    const Problem counted = problem.with_cluster_count(3, 3);
    EXPECT_EQ(certified_bound(counted, certificate_of(solve(counted, {.threads = 1, .certificate = true}))),
              of_three);
    const Solution solution = solve(problem, {.threads = 1});
    if (solution.status() != Status::kOptimal) return;
    const Kernel kernel = kernelize(problem);
    EXPECT_EQ(lift(kernel, solve(kernel.problem(), {.threads = 1})).cost(), solution.cost());
    EXPECT_TRUE(list_optima(solution, [](const Solution&) {}).is_complete);
  });
  const Problem network(6, {{0, 1}, {1, 2}, {0, 2}, {2, 3}, {3, 4}, {4, 5}, {3, 5}});
  expect_true_optimum(network.with_groups_apart({{0, 2, 4}}).for_modularity(), kLazy);
}

// A ladder between two tables, whose groups have too many pairs to list.
TEST(FarPairs, LargeGroupsTakeNoMemoryForTheirPairs) {
  const std::size_t half = 11'000 + thinned(90'000U);
  std::vector<cledit::WeightedPair> pairs;
  std::vector<std::vector<std::size_t>> tables(2);
  for (std::size_t v = 0; v < 2 * half; ++v) {
    tables[v % 2].push_back(v);
    if (v > 0) pairs.push_back({v - 1, v, v % 2 == 1 ? 3 : 1});
  }
  const Problem problem = Problem(2 * half, pairs, 0).with_groups_apart(tables);
  const Solution solution = solve(problem, {.threads = 1});
  EXPECT_EQ(solution.status(), Status::kOptimal);
  EXPECT_EQ(solution.cost(), half - 1);
  EXPECT_THROW(kernelize(problem), std::length_error);
}

TEST(FarPairs, TheCheckerTakesNoPairOnTrust) {
  const Problem problem = Problem(3, {{0, 1, 5}, {1, 2, 5}, {0, 2, -4}}).with_groups_apart({{0, 2}});
  const auto bound_after = [&](const std::string& lines) {
    return certified_bound(problem, "cledit-certificate 3\ngraph 3 " +
                                        std::to_string(fingerprint(instance_of(problem))) +
                                        "\nclaim unknown 0\n" + lines + "packing 0 1\n5 1 -2 3\nqed\n");
  };
  EXPECT_EQ(bound_after(""), 4);
  EXPECT_EQ(bound_after("separate 1 3\n"), 5);
  EXPECT_EQ(bound_after("cap 2\n"), 2);
  EXPECT_EQ(bound_after("cap 2 1 3\n"), 4);
  EXPECT_EQ(bound_after("cap 9\n"), 4);
  for (const char* lines :
       {"separate 1 2\n", "separate 3 1\n", "separate 1\n", "cap 0\n", "cap -2\n", "cap 0.5\n", "cap inf\n",
        "cap 2 1 4\n", "renumber\ncap 2\n", "separate\ncap 2\n"})
    EXPECT_THROW(bound_after(lines), verify::Rejection) << lines;
}

}  // namespace

}  // namespace cledit::detail
