#include "branching/nodes/conflict_triples.hpp"

#include "branching/nodes/indecision.hpp"
#include "kernel/support/vectorized.hpp"

namespace cledit::detail {
namespace {

template <class Score>
Pair best_edge(const DenseGraph& graph, Score score_of) {
  Pair best{kNoVertex, kNoVertex};
  Pair any = best;  // Without reductions, a graph can have edges but no conflict.
  double best_score = 0;
  for (const Vertex u : graph.vertices()) {
    graph.for_each_neighbour(u, [&](Vertex v) {
      if (v < u) return;
      any = {u, v};
      const double score = score_of(u, v);
      if ((best.u != kNoVertex && score <= best_score) || triples_at(graph, u, v) == 0) return;
      best = {u, v};
      best_score = score;
    });
  }
  return best.u != kNoVertex ? best : any;
}

}  // namespace

CLEDIT_VECTORIZED std::size_t triples_at(const DenseGraph& graph, Vertex u, Vertex v) {
  int differences = -2;  // Each is a neighbour of the other alone.
  for (std::size_t i = 0; i < graph.words(); ++i) {
    differences += std::popcount(graph.neighbours(u, i) ^ graph.neighbours(v, i));
  }
  return static_cast<std::size_t>(differences);
}

std::size_t count_conflict_triples(const DenseGraph& graph) {
  std::size_t count = 0;
  for (const Vertex u : graph.vertices()) {
    graph.for_each_neighbour(u, [&](Vertex v) { count += u < v ? triples_at(graph, u, v) : 0; });
  }
  return count / 2;
}

Pair edge_in_most_triples(const DenseGraph& graph) {
  return best_edge(graph, [&](Vertex u, Vertex v) {
    return static_cast<double>(triples_at(graph, u, v)) * static_cast<double>(graph.weight(u, v));
  });
}

Pair most_undecided_edge(const DenseGraph& graph, const Ascent& ascent, const Clustering& best) {
  return best_edge(graph, Indecision(ascent, best));
}

}  // namespace cledit::detail
