// The working graph as lists, and its blocks.
#include <vector>

#include "kernel/working/dense_graph.hpp"
#include "kernel/working/sparse_graph.hpp"
#include "tests/support/cases.hpp"

namespace cledit::detail {
namespace {

void expect_alike(const WorkingGraph& one, const WorkingGraph& other) {
  EXPECT_EQ(one.paid(), other.paid());
  EXPECT_EQ(one.representatives(), other.representatives());
  EXPECT_EQ(one.edges(), other.edges());
  ASSERT_EQ(one.vertices(), other.vertices());
  for (const Vertex u : one.vertices()) {
    for (const Vertex v : one.vertices()) EXPECT_TRUE(u == v || one.weight(u, v) == other.weight(u, v));
  }
}

TEST(SparseGraph, ChangesAndUndoesAsTheMatrixDoes) {
  int refused = 0;
  for_each_plain_graph({.count = 1500, .least_size = 3}, [&](const Graph& graph, Random& random) {
    if (graph.size() < 2) return;
    Fixings fixings;
    for (int i = 0; i < 4; ++i) {
      const Vertex u = random.below(graph.size() - 1);
      (random.below(3) == 0 ? fixings.apart : fixings.together)
          .push_back({u, u + 1 + random.below(graph.size() - u - 1)});
    }
    DenseGraph dense(graph);
    SparseGraph sparse(graph);
    const std::size_t mark = sparse.mark();
    const bool has_solution = dense.fix(fixings);
    ASSERT_EQ(sparse.fix(fixings), has_solution);
    refused += has_solution ? 0 : 1;
    if (has_solution) expect_alike(sparse, dense);
    sparse.undo(mark);
    expect_alike(sparse, DenseGraph(graph));
  });
  EXPECT_GT(refused, thinned(100));
}

TEST(SparseGraph, PassesItsChangesOnWhateverUnlistedPairsWeigh) {
  for_each_plain_graph({.count = 1500, .least_size = 3}, [&](const Graph& given, Random& random) {
    std::vector<WeightedPair> pairs;
    given.for_each_pair([&](Vertex u, Vertex v, Weight weight) { pairs.push_back({u, v, weight}); });
    const Graph graph(given.size(), pairs, std::array<Weight, 3>{0, -1, kForbidden}[random.below(3)]);
    SparseGraph changed(graph);
    branch_at_random(changed, random);
    SparseGraph sparse(graph);
    DenseGraph dense(graph);
    for (WorkingGraph* const other : std::initializer_list<WorkingGraph*>{&sparse, &dense}) {
      other->apply(changed.changes());
      expect_alike(*other, changed);
    }
  });
}

TEST(SparseGraph, FallsIntoPiecesWhoseOptimaAddUp) {
  int blocks = 0;
  for_each_graph({.most_size = 11, .sparse = true}, [&](const Graph& graph, Random&) {
    const SparseGraph sparse(graph);
    std::vector<Vertex> rest = sparse.vertices();
    Weight sum = 0;
    for (const Piece& piece : sparse.small_pieces()) {
      sum += optimum(sparse.extract(piece.vertices));
      blocks += piece.anchor == kNoVertex ? 0 : 1;
      EXPECT_TRUE(std::includes(rest.begin(), rest.end(), piece.vertices.begin(), piece.vertices.end()));
      EXPECT_LE(2 * piece.vertices.size(), graph.size() + 2);
      for (const Vertex v : piece.vertices) std::erase(rest, v == piece.anchor ? kNoVertex : v);
    }
    EXPECT_EQ(sum + optimum(sparse.extract(rest)), optimum(graph));
  });
  EXPECT_GT(blocks, thinned(200));
}

}  // namespace
}  // namespace cledit::detail
