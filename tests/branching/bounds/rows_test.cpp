// The rows of a packing: adding them, and their exact bound.
#include <array>
#include <cmath>
#include <map>
#include "benchmarks/families.hpp"
#include "branching/bounds/ascent.hpp"
#include "tests/support/cases.hpp"

namespace cledit::detail {
namespace {

RowStore rows_on(const Graph& graph) {
  return {graph.size(), false, [&graph](Vertex u, Vertex v) { return graph.weight(u, v); }, 1 << 28};
}

// Many of the triples come twice, and there are more than are looked up at once.
TEST(Rows, AreTheSameAndBoundTheSameInAnyShares) {
  const Graph graph = dense_graph(40, 0.5);
  Random random(0);
  ConflictList<double> triples;
  std::map<std::array<Vertex, 3>, double> sums;
  while (triples.size() < 30'000) {
    std::vector<Vertex> order = singletons(graph.size());
    random.shuffle(order);
    const double multiplier = 2 + 2 * random.below(4);
    triples.add_triple(order[0], order[1], order[2], multiplier);
    sums[{order[0], std::min(order[1], order[2]), std::max(order[1], order[2])}] += multiplier;
  }
  std::map<std::pair<Vertex, Vertex>, double> reduced;
  double bound = 0;
  for (const auto& [triple, sum] : sums) {
    reduced[std::minmax(triple[0], triple[1])] -= sum;
    reduced[std::minmax(triple[0], triple[2])] -= sum;
    reduced[{triple[1], triple[2]}] += sum;
    bound -= sum;
  }
  for (const auto& [pair, change] : reduced) {
    const auto weight = static_cast<double>(graph.weight(pair.first, pair.second));
    bound += std::max(weight, 0.0) - std::max(weight + change, 0.0);
  }
  for (unsigned size = 1; size <= kLargestTeam; ++size) {
    RowStore rows = rows_on(graph);
    rows.add(triples, 0, 1, {size, in_turn});
    EXPECT_EQ(rows.all().size(), sums.size());
    ExactBound exact;
    evaluate_exactly(rows, 1, nullptr, exact, {size, in_turn});
    EXPECT_EQ(std::ldexp(static_cast<double>(exact.scaled), -exact.packing.shift), bound);
  }
}

TEST(Rows, StopGrowingWhenTheirMemoryIsUsedUp) {
  constexpr std::size_t kBytes = 20'000;
  const Graph graph = dense_graph(40, 0.5);
  RowStore rows(
      graph.size(), true, [&](Vertex u, Vertex v) { return graph.weight(u, v); }, kBytes);
  EXPECT_EQ(rows.bytes_left(), kBytes);
  ConflictList<double> triples;
  for (Vertex v = 2; v < graph.size(); ++v) {
    for (Vertex u = 1; u < v; ++u) triples.add_triple(0, u, v, 1);
  }
  rows.add(triples, 0, 1, {});
  EXPECT_LT(rows.all().size(), triples.size() / 2);
  EXPECT_LT(rows.bytes_left(), kBytes / 20);
}

// Each of six triples takes 2^61 units off the edge 0-1.
TEST(Rows, AddHeavyMultipliersUpBeyondSixtyFourBits) {
  const Graph graph(8, std::vector<WeightedPair>{{0, 1, 1}}, -1);
  ConflictList<double> triples;
  for (Vertex v = 2; v < graph.size(); ++v) triples.add_triple(0, 1, v, 0x1p39);
  RowStore rows = rows_on(graph);
  rows.add(triples, 0, 1, {});
  ExactBound exact;
  evaluate_exactly(rows, 1, nullptr, exact);
  ASSERT_EQ(exact.packing.shift, 22);
  EXPECT_TRUE(exact.reduced[rows.find_slot(0, 1)] == (Wide{1} << 22) - 6 * (Wide{1} << 61));
}

TEST(Ascent, TakesAVastWarmStartInParts) {
  constexpr Vertex kSize = 3000;
  WarmStart start{{}, {}, 1, 1};
  std::vector<Pair> edges;
  std::vector<Term> star;
  for (Vertex centre = 0; centre < 10; ++centre) {
    star.assign(1, {centre, -1});
    for (Vertex end = 10 + centre; end < kSize; end += 10) {
      star.push_back({end, 1});
      edges.push_back({centre, end});
    }
    start.conflicts.add(star, 1);
  }
  Ascent ascent(
      kSize, false, [](Vertex u, Vertex v) { return Weight{std::min(u, v) < 10 ? 1 : -1}; }, {}, 0);
  ascent.load(edges, start, kSize);
  ASSERT_TRUE(ascent.has_backlog());
  while (ascent.has_backlog()) ascent.add_backlog({});
  ExactBound exact;
  ascent.evaluate(exact);
  EXPECT_EQ(exact.rounded(), kSize - 20);
}

}  // namespace

}  // namespace cledit::detail
