// The whole solver through its public interface.
#include <boost/graph/adjacency_list.hpp>

#include "solver/api/access.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

void expect_optimum(const Problem& problem, const Options& options) {
  const Weight best = optimum(instance_of(problem));
  const Solution solution = solve(problem, options);
  EXPECT_EQ(solution.status(), best == kInfinite ? Status::kInfeasible : Status::kOptimal);
  EXPECT_EQ(solution.cost().to_string(), instance_of(problem).value(best).text());
  EXPECT_EQ(solution.lower_bound(), solution.cost());
  EXPECT_EQ(solution.contradiction().empty(), best != kInfinite);
  EXPECT_EQ(certified_bound(problem, certificate_of(solution)), best);
  if (best == kInfinite) return;
  EXPECT_EQ(cost_of_labels(problem, solution), solution.cost());
}

TEST(Start, ChangesNoOptimum) {
  for_each_problem({.count = 700, .least_size = 1}, [](const Problem& problem, Random& random) {
    const Clustering start = random_clustering(static_cast<Vertex>(problem.vertex_count()), random);
    const Solution solution = solve(problem, {.threads = 1, .start = {start.begin(), start.end()}});
    EXPECT_EQ(solution.cost().to_string(), instance_of(problem).value(optimum(instance_of(problem))).text());
  });
  EXPECT_THROW(solve(Problem(3), {.start = {0, 1}}), std::invalid_argument);
}

TEST(Solve, MatchesBruteForceAndCertifiesIt) {
  for_each_problem({.count = 7000}, [](const Problem& problem, Random& random) {
    expect_optimum(problem, {.threads = 1, .seed = random.next(), .certificate = true});
    expect_optimum(problem, {.threads = 1, .bound = Bound::kDisjoint, .certificate = true});
  });
}

TEST(Solve, MatchesBruteForceOnSparseSignedGraphs) {
  for_each_problem({.most_size = 11, .sparse = true}, [](const Problem& problem, Random& random) {
    expect_optimum(problem, {.threads = 1, .seed = random.next(), .certificate = true});
  });
}

TEST(Solve, DecidesABudgetOnBothSidesOfTheOptimum) {
  for_each_problem({}, [](const Problem& problem, Random& random) {
    const Instance& instance = instance_of(problem);
    const Weight best = optimum(instance);
    if (best == kInfinite) return;
    const Number enough = Number::parse(instance.value(best).text());
    const Number too_little = Number::parse(instance.value(best - 1).text());
    const bool certify = random.below(2) == 0;
    EXPECT_EQ(solve(problem, {.budget = enough, .threads = 1, .certificate = certify}).cost(), enough);
    const Solution refusal = solve(problem, {.budget = too_little, .threads = 1, .certificate = certify});
    EXPECT_EQ(refusal.status(), Status::kInfeasible);
    EXPECT_EQ(refusal.lower_bound(), enough);
    if (!certify) return;
    EXPECT_EQ(certified_bound(problem, certificate_of(refusal)), best);
  });
}

// These have a cost, and yet no triple of two edges and a negative pair.
TEST(Solve, SeesAConflictThatZeroWeightsHide) {
  EXPECT_EQ(solve(Problem(4, {{0, 1, 2}, {1, 2, 2}, {2, 3, 2}, {0, 3, -1}}, 0)).cost(), 1);
}

// Steps of the size of the light weights would never bound the conflicts among the heavy ones.
TEST(Solve, NeedsFewNodesWhereWeightsSpanManyMagnitudes) {
  for (const std::uint64_t seed : {38U, 836U, 927U, 1102U}) {
    const Problem problem = random_problem(seed, Weights::kHeavy, 10 + mix(seed) % 31);
    EXPECT_LT(Access::data(solve(problem, {.threads = 1})).outcome.standing.nodes, 500U) << seed;
  }
}

TEST(Solve, ListsFreeInsertions) {
  const Solution solution = solve(Problem(3, {{0, 1}, {1, 2}}, 0));
  EXPECT_EQ(solution.cost(), 0);
  EXPECT_EQ(solution.edits(), (std::vector<Edit>{{0, 2, true}}));
  EXPECT_EQ(solution.clusters(), (std::vector<std::vector<std::size_t>>{{0, 1, 2}}));
}

TEST(Solve, NamesAContradiction) {
  const Number inf = Number::infinity();
  const Solution solution = solve(Problem(4, {{0, 1, inf}, {1, 3, inf}, {0, 3, -inf}}));
  EXPECT_EQ(solution.contradiction(), (std::vector<std::size_t>{0, 1, 3}));
  EXPECT_TRUE(solution.edits().empty());
}

TEST(Solve, RepeatsExactlyOnOneThread) {
  const Problem problem = random_problem(5, Weights::kInteger, 32, 0.5);
  const Options options{.threads = 1, .seed = 7, .certificate = true};
  const Solution first = solve(problem, options);
  const Solution second = solve(problem, options);
  EXPECT_EQ(first.labels(), second.labels());
  EXPECT_EQ(certificate_of(first), certificate_of(second));
}

TEST(Solve, AnswersEvenWithoutTime) {
  const Problem problem = hard_problem();
  const Solution solution = solve(problem, {.time_limit = 0});
  EXPECT_EQ(solution.status(), Status::kFeasible);
  EXPECT_EQ(cost_of_labels(problem, solution), solution.cost());
  EXPECT_EQ(solve(problem, {.time_limit = 0, .budget = 5000}).status(), Status::kUnknown);
}

TEST(Solve, BoundsAComponentThatIsTooLargeForAMatrix) {
  const Problem problem = random_problem(2, Weights::kUnit, 24, 0.5);
  const Solution sparse = solve(problem, {.threads = 1, .certificate = true, .memory_limit = 1000});
  const Number best = solve(problem).cost();
  EXPECT_LE(sparse.lower_bound(), best);
  EXPECT_GT(sparse.lower_bound().to_double(), 0.8 * best.to_double());
  EXPECT_EQ(sparse.cost(), best);
  EXPECT_EQ(Number(certified_bound(problem, certificate_of(sparse))), sparse.lower_bound());
}

TEST(Solve, NeedsNoDeepRecursionOnALongPath) {
  constexpr std::size_t kSize = 100'001;
  std::vector<cledit::WeightedPair> edges;
  for (std::size_t v = 1; v < kSize; ++v) edges.push_back({v - 1, v});
  EXPECT_EQ(solve(Problem(kSize, edges)).cost(), kSize / 2);
}

TEST(Solve, PassesOnWhatTheCallbackThrows) {
  const auto fail = [](const Progress&) { throw std::domain_error("from the callback"); };
  EXPECT_THROW(solve(hard_problem(), {.progress = fail}), std::domain_error);
}

TEST(Problem, RefusesWhatIsNoProblem) {
  EXPECT_THROW(Problem(2, {{0, 2}}), std::invalid_argument);
  EXPECT_THROW(Problem(2, {{0, 1, 1}, {1, 0, 2}}), std::invalid_argument);
  EXPECT_THROW(Problem(2, {{0, 1, std::nan("")}}), std::invalid_argument);
  EXPECT_THROW(Problem(2).with_constraints({{0, 5}}, {}), std::invalid_argument);
  EXPECT_THROW(Problem(2'000'000'000), std::range_error);
}

TEST(BoostGraph, IsSolvedWithOrWithoutWeights) {
  boost::adjacency_list<boost::listS, boost::listS, boost::undirectedS, boost::no_property,
                        boost::property<boost::edge_weight_t, double>>
      graph;
  const std::array ends{add_vertex(graph), add_vertex(graph), add_vertex(graph)};
  add_edge(ends[0], ends[1], 0.1, graph);
  add_edge(ends[1], ends[2], 0.7, graph);
  EXPECT_EQ(cledit::solve(graph).cost(), 1);
  const Solution weighted = cledit::solve(graph, get(boost::edge_weight, graph), {.threads = 1});
  EXPECT_EQ(weighted.cost(), 0.1);
  EXPECT_EQ(weighted.edits(), (std::vector<Edit>{{0, 1, false}}));
}

}  // namespace
}  // namespace cledit::detail
