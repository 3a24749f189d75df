// Families of graphs on which conflict triples and short stars prove little.
#include <optional>
#include <vector>

#include "solver/api/access.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

using Pairs = std::vector<cledit::WeightedPair>;

// Few nodes show that the bound did the work.
Outcome expect_proven(const Problem& problem, std::optional<Weight> cost, std::uint64_t most_nodes,
                      unsigned threads = 1) {
  const Solution solution = solve(problem, {.threads = threads, .certificate = true});
  const Outcome& outcome = Access::data(solution).outcome;
  EXPECT_EQ(solution.status(), Status::kOptimal);
  EXPECT_EQ(certified_bound(problem, certificate_of(solution)), cost.value_or(outcome.standing.cost));
  EXPECT_LE(outcome.standing.nodes, most_nodes);
  return outcome;
}

Problem bipartite(std::size_t centres, std::size_t ends, int weight) {
  Pairs pairs;
  for (std::size_t i = 0; i < centres * ends; ++i) pairs.push_back({i / ends, centres + i % ends, weight});
  return Problem(centres + ends, pairs);
}

Problem path(std::size_t size, int weight) {
  Pairs pairs;
  for (std::size_t v = 1; v < size; ++v) pairs.push_back({v - 1, v, weight});
  return Problem(size, pairs);
}

// Each vertex of the smaller side keeps one edge.
TEST(Structured, CompleteBipartiteGraphs) {
  expect_proven(bipartite(9, 9, 1), 81 - 9, 1);
  expect_proven(bipartite(5, 90, 1), 450 - 5, 1);
}

// The centre keeps 7 ends, and 21 non-edges are inserted between them.
TEST(Structured, AStarOfHeavyEdges) { expect_proven(bipartite(1, 80, 7), 7 * 73 + 21, 1); }

// Twelve clusters of ten, and one of all.
TEST(Structured, PathsOfHeavyEdges) {
  expect_proven(path(120, 50), 12 * 36 + 11 * 50, 20);
  expect_proven(path(400, 1'000'000), 399 * 398 / 2, 1);
}

TEST(Structured, ASignedGridBeyondTheSizeOfAMatrix) {
  constexpr std::size_t kSide = 130;
  Random random(0);
  Pairs pairs;
  for (std::size_t v = 0; v < kSide * kSide; ++v) {
    for (const std::size_t next : {v % kSide + 1 < kSide ? v + 1 : v, v + kSide}) {
      if (next < kSide * kSide) pairs.push_back({v, next, random.below(12) == 0 ? -1 : 1});
    }
  }
  const Problem grid(kSide * kSide, pairs, 0);
  const Outcome alone = expect_proven(grid, std::nullopt, 5000);
  expect_proven(grid, alone.standing.cost, 5000, 2);
}

TEST(Structured, GapsInDifferentPlacesAreClosedByRegions) {
  EXPECT_GT(expect_proven(problem_with_regions(), std::nullopt, 1000).statistics.root.regions, 0U);
}

}  // namespace
}  // namespace cledit::detail
