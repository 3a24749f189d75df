// Limits on the number of clusters and on their size, against brute force and the checker.
#include <gmock/gmock.h>

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/max_cardinality_matching.hpp>
#include <map>
#include <string>

#include "solver/api/access.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"
#include "tests/support/long_run.hpp"

namespace cledit::detail {
namespace {

Problem with_random_count(const Problem& free, Random& random) {
  const std::size_t count = random.below(3) == 0 ? 2 : 1 + random.below(free.vertex_count() + 1);
  return free.with_cluster_count(random.below(2) * count, count);
}

Problem with_random_size(const Problem& free, Random& random) {
  const Problem problem = free.with_max_cluster_size(1 + random.below(free.vertex_count() / 2 + 1));
  return random.below(3) > 0 ? problem
                             : problem.with_groups_apart(random_groups(random.next(), free.vertex_count()));
}

// A checkpoint that is due at once leaves the free solve no time, and without heuristics the search has to
// find the optimum.
Solution solve_somehow(const Problem& problem, Random& random) {
  Options options{.threads = 1 + random.below(2), .certificate = true, .tune = {{"least-gram-graph", "2"}}};
  if (random.below(5) == 0) options.bound = Bound::kDisjoint;
  if (random.below(2) == 0)
    options.tune.insert({{"annealing", "off"}, {"multilevel", "off"}, {"rounding", "off"}});
  if (random.below(3) == 0) options.tune.insert({"semidefinite", "off"});
  for (std::size_t v = random.below(2) * problem.vertex_count(); v > 0; --v)
    options.start.push_back(random.below(3));
  if (random.below(2) == 0) return solve(problem, options);
  return solve_long(problem, options, {nullptr, [](const LongRun::Writer&) {}, 0, {}, {}}, {});
}

// Returns how many certificates had each word.
std::map<std::string, unsigned> meet_brute_force(Problem (*limit)(const Problem&, Random&)) {
  std::map<std::string, unsigned> uses;
  const auto check = [&](const Problem& free, Random& random) {
    const Problem problem = limit(free, random);
    Weight expected = kInfinite;
    for_each_solution(instance_of(problem),
                      [&](const Clustering&, Weight cost) { expected = std::min(expected, cost); });
    const Solution solution = solve_somehow(problem, random);
    ASSERT_EQ(solution.status(), expected == kInfinite ? Status::kInfeasible : Status::kOptimal);
    EXPECT_EQ(solution.cost().to_string(), instance_of(problem).value(expected).text());
    const std::string certificate = certificate_of(solution);
    EXPECT_EQ(certified_bound(problem, certificate), expected) << certificate;
    const auto has = [&](const char* word) { return certificate.find(word) != std::string::npos; };
    EXPECT_EQ(has("certificate 4"), has("limited-") || has("oversize"));
    for (const char* word :
         {"certificate 2", "limited-packing", "odd", "room", "oversize", "branch", "few", "apart"})
      uses[word] += has(word) ? 1U : 0U;
  };
  for_each_problem({.count = 1500, .most_size = 8}, check);
  for_each_problem({.count = 1000, .most_size = 9, .sparse = true}, check);
  return uses;
}

TEST(ClusterCount, MeetsBruteForceWithACertificate) {
  std::map<std::string, unsigned> uses = meet_brute_force(with_random_count);
  for (const char* word : {"certificate 2", "limited-packing", "odd", "branch", "few", "apart"})
    EXPECT_GE(uses[word], thinned(9U)) << word;
}

TEST(ClusterSize, MeetsBruteForceWithACertificate) {
  std::map<std::string, unsigned> uses = meet_brute_force(with_random_size);
  for (const char* word : {"certificate 2", "room", "oversize", "branch"})
    EXPECT_GE(uses[word], thinned(9U)) << word;
}

// Each vertex is on one of two sides, which is all that there is to try.
TEST(ClusterCount, TwoClustersOfASignedNetworkGiveItsFrustrationIndex) {
  for_each_problem({.count = 140, .least_size = 12, .most_size = 14, .sparse = true},
                   [](const Problem& free, Random&) {
                     const Instance& instance = instance_of(free);
                     if (!instance.together.empty() || !instance.apart.empty()) return;
                     Weight expected = kInfinite;
                     Clustering sides(free.vertex_count());
                     for (unsigned set = 0; set < 1U << (sides.size() - 1); ++set) {
                       for (Vertex v = 0; v < sides.size(); ++v) sides[v] = set >> v & 1U;
                       expected = std::min(expected, plain_cost(*instance.graph, sides));
                     }
                     const Problem problem = free.with_cluster_count(0, 2);
                     const Solution solution = solve(problem, {.threads = 1, .certificate = true});
                     EXPECT_EQ(solution.cost().to_string(), instance.value(expected).text());
                     EXPECT_EQ(certified_bound(problem, certificate_of(solution)), expected);
                   });
}

// Six groups that repel each other cost nothing as six clusters.
TEST(ClusterCount, TheBoundOfTheRootUsesIt) {
  std::vector<cledit::WeightedPair> pairs;
  for (std::size_t u = 0; u < 60; ++u) {
    for (std::size_t v = 0; v < u; ++v)
      pairs.push_back({u, v, u % 6 == v % 6 ? 9 : -1 - static_cast<int>((u + v) % 5)});
  }
  for (const std::size_t count : {2U, 3U}) {
    const Problem problem = Problem(60, pairs).with_cluster_count(0, count);
    const Solution solution = solve(problem, {.threads = 1, .certificate = true, .gap = 0.05});
    EXPECT_LE(solution.nodes(), 2);
    EXPECT_GT(certified_bound(problem, certificate_of(solution)), 850);
  }
}

Problem network(Vertex size, unsigned edges_per_vertex) {
  Random random(size);
  std::vector<cledit::WeightedPair> edges(std::size_t{size} * edges_per_vertex);
  for (cledit::WeightedPair& edge : edges) edge = {random.below(size), random.below(1 + random.below(size))};
  return Problem(size, edges);
}

TEST(ClusterSize, TwoCostsWhatAMaximumMatchingLeaves) {
  const Problem problem = network(thinned(1000U) + 250, 2).with_max_cluster_size(2);
  const Graph& graph = *instance_of(problem).graph;
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> copy(graph.size());
  graph.for_each_pair([&](Vertex u, Vertex v, Weight) { add_edge(u, v, copy); });
  std::vector<std::size_t> mates(graph.size());
  boost::edmonds_maximum_cardinality_matching(copy, mates.data());
  const Solution solution = solve(problem, {.threads = 1, .certificate = true});
  EXPECT_EQ(solution.cost(), Number(graph.edge_count() - boost::matching_size(copy, mates.data())));
  EXPECT_EQ(Number(certified_bound(problem, certificate_of(solution))), solution.cost());
}

TEST(ClusterSize, PricesBoundSmallClustersAroundHubs) {
  for (const std::size_t size : {3U, 5U}) {
    const Problem problem = network(300, 12).with_max_cluster_size(size);
    const Solution solution = solve(problem, {.threads = 1, .certificate = true, .gap = 0.02});
    EXPECT_THAT(certificate_of(solution), testing::HasSubstr("limited-prices"));
    EXPECT_EQ(Number(certified_bound(problem, certificate_of(solution))), solution.lower_bound());
  }
}

// The library has each solution checked before it returns it.
TEST(ClusterLimits, HoldAfterAnEarlyStop) {
  for (const double seconds : {0.0, 0.02}) {
    const Options options{.time_limit = seconds, .certificate = true, .start = std::vector<std::size_t>(120)};
    for (const Problem& problem :
         {hard_problem().with_max_cluster_size(7), hard_problem().with_cluster_count(3, 3)}) {
      const Solution solution = solve(problem, options);
      ASSERT_EQ(solution.status(), Status::kFeasible);
      EXPECT_EQ(cledit::verify(problem, solution.labels()).cost(), solution.cost());
      EXPECT_GE(Number(certified_bound(problem, certificate_of(solution))), solution.lower_bound());
    }
  }
}

TEST(ClusterCount, ManyVerticesThatAreApartNeedAShortProof) {
  const Problem problem = Problem(20000, {}, -Number::infinity()).with_cluster_count(0, 3);
  const Solution solution = solve(problem, {.certificate = true});
  EXPECT_EQ(solution.status(), Status::kInfeasible);
  EXPECT_THAT(certificate_of(solution), testing::HasSubstr("\napart 1 2 3 4\n"));
}

// A ring of 40 groups, each of which repels the next. Three clusters can hold them at no cost.
TEST(ClusterCount, TheFreeProofServesIfJoiningClustersIsFree) {
  std::vector<cledit::WeightedPair> pairs;
  for (std::size_t v = 0; v < 120; v += 3)
    pairs.insert(pairs.end(), {{v, v + 1, 3}, {v + 1, v + 2, 3}, {v, v + 2, -1}, {v + 2, (v + 3) % 120, -2}});
  const Solution solution =
      solve(Problem(120, pairs, 0).with_cluster_count(0, 3), {.threads = 1, .certificate = true});
  EXPECT_EQ(solution.cost(), 40);
  EXPECT_THAT(certificate_of(solution), testing::AllOf(testing::StartsWith("cledit-certificate 2"),
                                                       testing::HasSubstr("claim optimal")));
}

TEST(ClusterLimits, ThatDoNotBindLeaveASolveWithCheckpointsItsReductions) {
  const Problem triangles =
      Problem(6, {{0, 1}, {0, 2}, {1, 2}, {3, 4}, {3, 5}, {4, 5}}).with_cluster_count(0, 2);
  const Solution solution =
      solve_long(triangles, {.certificate = true}, {nullptr, [](const LongRun::Writer&) {}, 600, {}, {}}, {});
  EXPECT_THAT(certificate_of(solution), testing::HasSubstr("neighbourhood"));
}

// Stops at the first update with a cost and a bound, which it puts into `shown`.
Solution solve_until_a_gap_is_shown(const Problem& problem, const LongRun& long_run, Update& shown) {
  std::stop_source source;
  return solve_long(problem, {.threads = 1, .stop = source.get_token()}, long_run, [&](const Update& update) {
    if (update.cost < Number::infinity() && update.lower_bound > 0 && source.request_stop()) shown = update;
  });
}

TEST(ClusterLimits, ThatDoNotBindLeaveTheLiveGapAndTheSolutionOfAStop) {
  for (const LongRun& long_run : {LongRun(), LongRun{nullptr, [](const LongRun::Writer&) {}, 600, {}, {}}}) {
    Update shown;
    const Solution solution =
        solve_until_a_gap_is_shown(hard_problem().with_max_cluster_size(119), long_run, shown);
    EXPECT_LE(solution.cost(), shown.cost);
    EXPECT_GE(solution.lower_bound(), shown.lower_bound);
  }
}

// The free solve would not end, and has far fewer clusters.
TEST(ClusterCount, GetsSolutionsWhileTheFreeSolveGoesOn) {
  const Problem problem = hard_problem().with_cluster_count(40, 40);
  Update shown;
  const Solution solution = solve_until_a_gap_is_shown(problem, {}, shown);
  EXPECT_EQ(solution.cost(), shown.cost);
  EXPECT_LT(solution.cost(), solve(problem, {.time_limit = 0}).cost());
  EXPECT_GT(solution.lower_bound(), 0);
}

TEST(ClusterLimits, AnswerABudget) {
  for_each_problem({.count = 300, .least_size = 2, .most_size = 8}, [](const Problem& free, Random& random) {
    const Problem problem = (random.below(2) == 0 ? with_random_count : with_random_size)(free, random);
    const Solution best = solve(problem, {.threads = 1});
    if (best.status() != Status::kOptimal) return;
    EXPECT_EQ(solve(problem, {.budget = best.cost(), .threads = 1}).cost(), best.cost());
    const Instance& instance = instance_of(problem);
    const Number less = Access::number(Access::decimal(best.cost()) + instance.value(-1));
    EXPECT_EQ(solve(problem, {.budget = less, .threads = 1}).status(), Status::kInfeasible);
  });
}

TEST(ClusterLimits, AreOfOneKind) {
  const Problem problem(3);
  EXPECT_THROW(problem.with_max_cluster_size(0), std::invalid_argument);
  EXPECT_THROW(problem.with_max_cluster_size(2).with_cluster_count(0, 2), std::invalid_argument);
  EXPECT_THROW(problem.with_cluster_count(0, 2).with_max_cluster_size(2), std::invalid_argument);
  EXPECT_THROW(kernelize(problem.with_max_cluster_size(2)), std::invalid_argument);
}

Weight checked(const Problem& problem, const std::string& steps, char version = '4') {
  return certified_bound(problem, std::string("cledit-certificate ") + version + "\ngraph " +
                                      std::to_string(problem.vertex_count()) + ' ' +
                                      std::to_string(fingerprint(instance_of(problem))) +
                                      "\nclaim unknown 0\n" + steps + "qed\n");
}

TEST(ClusterCount, TheCheckerRefusesUnfoundedSteps) {
  const Problem triangle(3, {{0, 1}, {0, 2}, {1, 2}});
  const Problem three = triangle.with_cluster_count(3, 3);
  EXPECT_EQ(checked(three, "branch 1 2\nfew\nend\n"), 1);
  EXPECT_ANY_THROW(checked(three, "few\n"));
  EXPECT_NO_THROW(checked(three, "twins 1 2\n"));
  EXPECT_ANY_THROW(checked(three, "twins 1 2\nfew\n"));
  EXPECT_ANY_THROW(checked(three, "part 1 2 3\nend\nfew\n"));
  const Problem one = triangle.with_cluster_count(0, 1);
  EXPECT_EQ(checked(one.with_constraints({}, {{0, 1}}), "apart 1 2\n"), kInfinite);
  EXPECT_ANY_THROW(checked(one, "apart 1 2\n"));
  EXPECT_ANY_THROW(checked(three.with_constraints({}, {{0, 1}}), "apart 1 2\n"));

  const Problem two = Problem(3).with_cluster_count(0, 2);
  for (const std::string conflict : {"1 1 2 3\n", "1 odd -1 -2 -3\n"}) {
    EXPECT_EQ(checked(two, "limited-packing 0 1\n" + conflict), 1);
    EXPECT_ANY_THROW(checked(two, "limited-packing 0 1\n" + conflict, '3'));
    EXPECT_ANY_THROW(checked(two, "heavy 1 2\nlimited-packing 0 1\n" + conflict));
  }
  EXPECT_EQ(checked(two, "packing 0 1\n1 1 2 3\n"), 0);
  EXPECT_ANY_THROW(checked(two, "packing 0 1\n1 odd -1 -2 -3\n"));
  EXPECT_ANY_THROW(checked(two, "limited-packing 0 1\n1 odd -1 -2 3\n"));
  EXPECT_ANY_THROW(checked(two.with_cluster_count(0, 3), "limited-packing 0 1\n1 odd -1 -2 -3\n"));
}

TEST(ClusterSize, TheCheckerRefusesUnfoundedSteps) {
  const Problem pairs = Problem(4, {{0, 1}, {0, 2}, {1, 2}}).with_max_cluster_size(2);
  const std::string rooms = "limited-packing 1 3\n1 room 1 2 3\n1 room 2 1 3\n1 room 3 1 2\n";
  const std::string prices = "limited-prices 1 0\n1 1\n1 2\n1 3\n";
  EXPECT_EQ(checked(pairs, rooms), 2);
  EXPECT_EQ(checked(pairs, prices + "0 4\n"), 2);
  EXPECT_EQ(checked(pairs, "neighbourhood 4\n" + prices), 2);
  EXPECT_ANY_THROW(checked(pairs.with_max_cluster_size(3), prices + "0 4\n"));
  EXPECT_ANY_THROW(checked(pairs, "limited-packing 0 1\n1 room 1 2 2\n"));
  EXPECT_EQ(checked(pairs, "branch 1 2\noversize 1 3\nend\n"), 1);
  EXPECT_ANY_THROW(checked(pairs, "oversize 1 3\n"));
  for (const std::string unsafe : {"twins 1 2\n", "dominant\n", "neighbourhood 1\n"}) {
    EXPECT_EQ(checked(pairs, unsafe), 0);
    EXPECT_ANY_THROW(checked(pairs, unsafe + "limited-packing 0 0\n"));
  }
  const Problem free_pairs = Problem(4, {{0, 1}, {0, 2}, {1, 2}, {2, 3}}, 0).with_max_cluster_size(2);
  for (const auto& [problem, unsafe] :
       {std::pair(pairs, "isolate 1 2 3\npacking 0 0\n"), std::pair(free_pairs, "block 3 1 2 3\nend\n")}) {
    EXPECT_EQ(checked(problem, unsafe), 0);
    EXPECT_ANY_THROW(checked(problem, unsafe + std::string("limited-packing 0 0\n")));
  }
  EXPECT_EQ(checked(pairs, "packing 0 0\nregion 1 2 3\nend\n"), 0);
  EXPECT_ANY_THROW(checked(pairs, "packing 0 0\nregion 1 2 3\n" + rooms + "end\n"));
}

}  // namespace
}  // namespace cledit::detail
