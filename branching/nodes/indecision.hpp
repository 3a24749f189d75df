// The score by which the search picks an edge to branch on.
#pragma once

#include <vector>

#include "branching/bounds/ascent.hpp"

namespace cledit::detail {

// How fractional the edge is, weighted by how much of the packing rests on it. Semidefinite vectors spread a
// decision over the rows of both ends. With them, it is better to merge what is mostly together, between ends
// that carry much and are undecided.
class Indecision {
 public:
  explicit Indecision(const Ascent& ascent);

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

}  // namespace cledit::detail
