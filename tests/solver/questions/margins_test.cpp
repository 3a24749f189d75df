#include <map>

#include "solver/api/access.hpp"
#include "tests/support/cases.hpp"

namespace cledit::detail {
namespace {

// On any solution, optimal or not, and under each kind of constraint.
void check_margins(const Problem& plain, Random& random) {
  const std::size_t size = plain.vertex_count();
  Problem problem =
      random.below(2) == 0 ? plain : plain.with_groups_apart(random_groups(random.below(9999), size));
  if (const std::size_t most = 1 + random.below(size + 1); random.below(3) == 0)
    problem = problem.with_cluster_count(random.below(2) * most, most);
  else if (random.below(2) == 0)
    problem = problem.with_max_cluster_size(most);
  const Instance& instance = instance_of(problem);
  std::map<Clustering, Weight> costs;
  for_each_solution(instance, [&](const Clustering& each, Weight cost) { costs[each] = cost; });
  if (costs.empty()) return;
  const auto chosen = std::next(costs.begin(), random.below(costs.size()));
  const Clustering& labels = chosen->first;
  const auto rise_of = [&](std::size_t v, std::size_t to) {
    Clustering moved = labels;
    moved[v] = static_cast<Vertex>(to == kNoCluster ? size - 1 : to);
    normalize(moved);
    return moved != labels && costs.contains(moved) ? costs[moved] - chosen->second : kInfinite;
  };
  const std::vector<Margin> margins = cledit::verify(problem, {labels.begin(), labels.end()}).margins();
  ASSERT_EQ(margins.size(), size);
  for (std::size_t v = 0; v < size; ++v) {
    Weight least = kInfinite;
    for (std::size_t to = 0; to < size; ++to) least = std::min(least, rise_of(v, to));
    EXPECT_EQ(Access::decimal(margins[v].rise), instance.value(least)) << v;
    EXPECT_TRUE(least == kInfinite || rise_of(v, margins[v].cluster) == least) << v;
  }
}

TEST(Margins, MeetBruteForce) {
  for_each_problem({.count = 1400, .most_size = 7}, check_margins);
  for_each_problem({.count = 700, .most_size = 7, .sparse = true}, check_margins);
}

TEST(Margins, MeetBruteForceUnderModularity) {
  const Problem network(7, {{0, 1}, {1, 2, 3}, {0, 2}, {2, 3}, {3, 4, 2}, {4, 5}});
  Random random(0);
  for (int i = 0; i < 40; ++i) check_margins(network.for_modularity(), random);
}

}  // namespace

}  // namespace cledit::detail
