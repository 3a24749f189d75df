// The kernel as a result of its own, and lifting.
#include "solver/api/access.hpp"
#include "tests/support/cases.hpp"

namespace cledit::detail {
namespace {

Decimal optimum_of(const Problem& problem) {
  return instance_of(problem).value(optimum(instance_of(problem)));
}

// The paper's condition, with a pair of magnitude 1 as its unit.
bool is_reducible(const Instance& instance, Vertex v) {
  const Graph& graph = *instance.graph;
  const auto is_inside = [&](Vertex u) { return u == v || graph.weight(u, v) > 0; };
  Wide rho = 0;
  Weight others = -1;
  for (Vertex u = 0; u < graph.size(); ++u) {
    if (!is_inside(u)) continue;
    ++others;
    for (Vertex t = 0; t < graph.size(); ++t) {
      if (t != u) rho += is_inside(t) ? cost_together(graph.weight(u, t)) : cost_apart(graph.weight(u, t));
    }
  }
  return rho <= Decimal::of(others).floor_units(instance.decimals);
}

void expect_lifts(const Problem& problem, const Kernel& kernel, const Clustering& clustering) {
  const Instance& reduced = Access::data(kernel).reduced;
  const Weight cost = plain_cost(*reduced.graph, clustering);
  const std::vector<std::size_t> labels(clustering.begin(), clustering.end());
  if (cost == kInfinite) {
    EXPECT_THROW(lift(kernel, labels), std::invalid_argument);
    return;
  }
  const std::vector<std::size_t> lifted = lift(kernel, labels).labels();
  const Instance& input = instance_of(problem);
  EXPECT_LE(input.value(plain_cost(*input.graph, Clustering(lifted.begin(), lifted.end()))),
            reduced.value(cost) + Access::decimal(kernel.offset()));
}

TEST(Kernelize, KeepsTheOptimumAndLiftsAnySolution) {
  for_each_problem({.count = 7000}, [](const Problem& problem, Random& random) {
    if (optimum_of(problem).is_infinite()) {
      EXPECT_THROW(kernelize(problem), std::domain_error);
      return;
    }
    // Without time for its components, Rules::kAll leaves something to be checked.
    for (const Kernel& kernel : {kernelize(problem), kernelize(problem, Rules::kAll, {.time_limit = 0})}) {
      EXPECT_EQ(optimum_of(kernel.problem()) + Access::decimal(kernel.offset()), optimum_of(problem));
      const auto size = static_cast<Vertex>(kernel.problem().vertex_count());
      expect_lifts(problem, kernel, singletons(size));
      expect_lifts(problem, kernel, Clustering(size, 0));
      expect_lifts(problem, kernel, random_clustering(size, random));
      const Solution lifted = lift(kernel, solve(kernel.problem(), {.threads = 1}));
      EXPECT_EQ(lifted.status(), Status::kOptimal);
      EXPECT_EQ(Access::decimal(lifted.cost()), optimum_of(problem));
    }
  });
}

TEST(Kernelize, AllRulesRemoveTheComponentsThatTheySolve) {
  for_each_problem({.count = 700, .weights = {{Weights::kUnit, Weights::kDecimal}}},
                   [](const Problem& problem, Random&) {
                     const Kernel kernel = kernelize(problem, Rules::kAll, {.threads = 1});
                     EXPECT_EQ(kernel.problem().vertex_count(), 0U);
                     EXPECT_EQ(Access::decimal(kernel.offset()), optimum_of(problem));
                     EXPECT_EQ(lift(kernel, std::vector<std::size_t>()).cost(), kernel.offset());
                   });
}

// Also checks that the kernel keeps its kind of weight: each is at least 1, and integer if the input's are.
void expect_small_kernel(Weights weights, double vertices_per_cost) {
  std::size_t partly_reduced = 0;
  const Cases cases{.count = 2000, .most_size = 24, .weights = {&weights, 1}, .noise = 0.04};
  for_each_problem(cases, [&](const Problem& problem, Random&) {
    const Kernel kernel = kernelize(problem);
    const Instance& reduced = Access::data(kernel).reduced;
    const Vertex size = reduced.graph->size();
    EXPECT_EQ(reduced.is_unweighted() || weights != Weights::kUnit, true);
    EXPECT_EQ(reduced.decimals, instance_of(problem).decimals);
    for (Vertex v = 0; v < size; ++v) {
      EXPECT_FALSE(is_reducible(reduced, v));
      for (Vertex u = 0; u < v; ++u)
        EXPECT_GE(reduced.value(std::abs(reduced.graph->weight(u, v))), Decimal{1});
    }
    const Solution solved = solve(kernel.problem(), {.threads = 1});
    EXPECT_LE(size, vertices_per_cost * solved.cost().to_double());
    EXPECT_EQ(lift(kernel, solved).cost(), solve(problem, {.threads = 1}).cost());
    partly_reduced += size > 0 && size < problem.vertex_count() ? 1U : 0U;
  });
  EXPECT_GT(partly_reduced, thinned(100U));
}

TEST(KernelSize, IsTwiceTheOptimumWithoutWeights) { expect_small_kernel(Weights::kUnit, 2); }
TEST(KernelSize, IsTwiceTheOptimumForPositiveIntegers) { expect_small_kernel(Weights::kInteger, 2); }
TEST(KernelSize, IsFourTimesTheOptimumForRealsFromOne) { expect_small_kernel(Weights::kDecimalFromOne, 4); }

TEST(PaperCounterexample, ARealWeightedKernelCanExceedTwoAndAHalfTimesItsOptimum) {
  const Problem path(4, {{0, 1, 1.05}, {1, 2, 1.1}, {2, 3, 1.05}});
  for (Vertex v = 0; v < 4; ++v) EXPECT_FALSE(is_reducible(instance_of(path), v));
  EXPECT_EQ(kernelize(path).problem().vertex_count(), 4U);
  EXPECT_EQ(optimum_of(path).text(), "1.1");
}

TEST(Lift, RefusesWhatIsNoSolutionOfTheKernel) {
  const Problem cycle(5, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}});
  const Kernel kernel = kernelize(cycle);
  EXPECT_THROW(lift(kernel, std::vector<std::size_t>(4)), std::invalid_argument);
  EXPECT_THROW(lift(kernel, solve(Problem(5))), std::invalid_argument);
}

}  // namespace
}  // namespace cledit::detail
