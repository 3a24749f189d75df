// The score by which the search picks an edge to branch on.
#pragma once

#include <optional>
#include <vector>

#include "branching/bounds/ascent.hpp"

namespace cledit::detail {

// How fractional the edge is, weighted by how much of the packing rests on it. The point is also fractional
// between solutions that tie, where a branch gains nothing. The gap lies in the conflicts that the incumbent
// leaves room in, so those count most.
//
// Semidefinite vectors spread a decision over the rows of both ends. With them, it is better to merge what is
// mostly together, between ends that carry much and are undecided.
class Indecision {
 public:
  Indecision(const Ascent& ascent, const Clustering& incumbent);

  double operator()(Vertex u, Vertex v) const;

 private:
  struct End {
    double load = 1e-3;
    double doubt = 1e-3;
  };

  const Ascent& ascent_;
  std::vector<float> loads_;
  std::vector<End> ends_;
};

// Among edges and non-edges, unless the point has decided them all.
std::optional<Pair> most_undecided_pair(const Ascent& ascent, const Clustering& incumbent);

}  // namespace cledit::detail
