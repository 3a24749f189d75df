#include "branching/bounds/disjoint/disjoint_packing.hpp"

#include <algorithm>
#include <cstdlib>

namespace cledit::detail {

// Rows are indexed by position among the present vertices, so that deep nodes work on small matrices.
const DisjointBound& DisjointPacking::pack(const DenseGraph& graph, Meter& meter) {
  const std::vector<Vertex>& vertices = graph.vertices();
  const std::size_t size = vertices.size();
  const std::size_t words = words_for(size);
  const auto row = [words](std::vector<Word>& rows, Vertex i) {
    return std::span(rows).subspan(i * words, words);
  };
  unused_.resize(size * size);
  open_edges_.assign(size * words, 0);
  open_gaps_.assign(size * words, 0);
  for (Vertex i = 0; i < size; ++i) {
    for (Vertex j = 0; j < size; ++j) {
      const Weight weight = graph.weight(vertices[i], vertices[j]);
      unused_[i * size + j] = std::abs(weight);
      open_edges_[i * words + j / 64] |= static_cast<Word>(weight > 0) << (j % 64);
      open_gaps_[i * words + j / 64] |= static_cast<Word>(weight < 0) << (j % 64);
    }
  }
  const auto unused = [&](Vertex i, Vertex j) -> Weight& {
    return unused_[std::min(i, j) * size + std::max(i, j)];
  };
  const auto use = [&](std::vector<Word>& open, Vertex i, Vertex j, Weight amount) {
    if ((unused(i, j) -= amount) > 0) return;
    set_bit(row(open, i), j, false);
    set_bit(row(open, j), i, false);
  };

  packed_.packing.conflicts.clear();
  packed_.bound = 0;
  for (Vertex centre = 0; centre < size && !meter.stopped(); ++centre) {
    meter.count(5 * size);
    const std::span<const Word> edges = row(open_edges_, centre);
    const auto pack_edge = [&](Vertex end) {
      for (std::size_t i = 0; i < words && test_bit(edges, end);) {
        const Word others = edges[i] & open_gaps_[end * words + i];
        if (others == 0) {
          ++i;
          continue;
        }
        const Vertex other = lowest_vertex(i, others);
        const Weight amount = std::min({unused(centre, end), unused(centre, other), unused(end, other)});
        use(open_edges_, centre, end, amount);
        use(open_edges_, centre, other, amount);
        use(open_gaps_, end, other, amount);
        packed_.packing.conflicts.add_triple(vertices[centre], vertices[end], vertices[other], amount);
        packed_.bound += amount;
      }
    };
    for_each_bit(
        words, [&](std::size_t i) { return edges[i]; }, pack_edge);
  }
  return packed_;
}

}  // namespace cledit::detail
