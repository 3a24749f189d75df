#include <gmock/gmock.h>
#include <map>

#include "solver/api/access.hpp"
#include "tests/support/cases.hpp"

namespace cledit::detail {
namespace {

std::vector<std::size_t> random_start(const Problem& problem, Random& random) {
  std::vector<std::size_t> labels(problem.vertex_count());
  for (std::size_t& label : labels) label = random.below(5) == 0 ? kNoCluster : 100 + random.below(4);
  return labels;
}

Weight cost_by_brute_force(const Instance& instance, Clustering wanted) {
  normalize(wanted);
  Weight found = kInfinite;
  for_each_solution(instance,
                    [&](const Clustering& each, Weight cost) { found = each == wanted ? cost : found; });
  return found;
}

TEST(Start, ChangesNoOptimumAndIsGradedByItsTrueCost) {
  for_each_problem({.count = 700, .most_size = 7}, [](const Problem& problem, Random& random) {
    const Instance& instance = instance_of(problem);
    const std::vector<std::size_t> start = random_start(problem, random);
    const Solution solution = solve(problem, {.threads = 1, .start = start});
    ASSERT_EQ(Access::decimal(solution.cost()), instance.value(optimum(instance)));
    if (solution.status() != Status::kOptimal) return;
    const cledit::Changes changes = solution.changes_since(start);
    EXPECT_EQ(Access::decimal(changes.cost), instance.value(cost_by_brute_force(instance, start_of(start))));
    EXPECT_EQ(changes.gap == 0, changes.cost == solution.cost());
    EXPECT_LE(solve(problem, {.time_limit = 0, .threads = 1, .start = start}).cost(), changes.cost);
  });
}

TEST(Start, AnOptimumIsKeptWhole) {
  const std::array weights{Weights::kUnit, Weights::kInteger};
  for_each_problem({.count = 200, .most_size = 7, .weights = weights}, [](const Problem& problem, Random&) {
    const Weight least = optimum(instance_of(problem));
    for_each_solution(instance_of(problem), [&](const Clustering& each, Weight cost) {
      const std::vector<std::size_t> start(each.begin(), each.end());
      if (cost != least) return;
      EXPECT_EQ(solve(problem, {.threads = 1, .start = start}).labels(), start);
    });
  });
}

TEST(Start, AnOptimumIsKeptAtEachStepOfASweep) {
  const std::array weights{Weights::kUnit, Weights::kInteger};
  for_each_problem({.count = 100, .most_size = 6, .weights = weights}, [](const Problem& problem, Random&) {
    const Weight least = optimum(instance_of(problem));
    const auto after_singletons = [&](std::size_t i) {
      return i == 0 ? Problem(problem.vertex_count(), {}) : problem;
    };
    for_each_solution(instance_of(problem), [&](const Clustering& each, Weight cost) {
      const std::vector<std::size_t> start(each.begin(), each.end());
      if (cost != least) return;
      std::vector<std::size_t> last;
      const auto keep = [&](std::size_t, const Solution& solution) { last = solution.labels(); };
      sweep(2, after_singletons, keep, {.threads = 1, .start = start});
      EXPECT_EQ(last, start);
    });
  });
}

TEST(Start, ALabelGoesToTheClusterThatOverlapsItMost) {
  for_each_problem({.count = 700}, [](const Problem& problem, Random& random) {
    const Solution solution = solve(problem, {.threads = 1});
    if (solution.status() != Status::kOptimal) return;
    const std::vector<std::size_t> start = random_start(problem, random);
    const std::vector<std::size_t> labels = solution.labels();
    const cledit::Changes changes = solution.changes_since(start);
    std::map<std::pair<std::size_t, std::size_t>, std::size_t> overlap;
    for (std::size_t v = 0; v < start.size(); ++v)
      overlap[{labels[v], start[v]}] += start[v] == kNoCluster ? 0U : 1U;
    std::map<std::size_t, std::size_t> kept_of;
    std::size_t stayed = 0;
    for (std::size_t cluster = 0; cluster < changes.earlier.size(); ++cluster) {
      const std::size_t label = changes.earlier[cluster];
      const std::size_t kept = overlap[{cluster, label}];
      EXPECT_TRUE(label == kNoCluster || (kept > 0 && kept_of.emplace(label, kept).second));
      stayed += kept;
    }
    for (const auto& [pair, count] : std::map(overlap))
      EXPECT_LE(count, std::max(kept_of[pair.second], overlap[{pair.first, changes.earlier[pair.first]}]));
    EXPECT_EQ(changes.added, static_cast<std::size_t>(std::ranges::count(start, kNoCluster)));
    EXPECT_EQ(changes.moved, start.size() - changes.added - stayed);
  });
}

}  // namespace

}  // namespace cledit::detail
