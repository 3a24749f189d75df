// Finds stars that a fractional point violates, in memory linear in the pairs with x > 0.
#pragma once

#include <vector>

#include "branching/bounds/ascent.hpp"

namespace cledit::detail {

class SparseSeparator {
 public:
  // Deals the neighbours of each centre into small random groups, and each group into disjoint stars.
  Work separate(const Ascent& ascent, Vertex size, Random& random, const Stop& stop,
                ConflictList<float>& found);

 private:
  struct Link {
    Vertex to;
    float x;
  };
  struct Candidate {
    Vertex vertex;
    float x;
    float gain;  // x, less the x of its pairs with the ends so far.
  };

  void load(const Ascent& ascent, Vertex size);
  std::span<const Link> links(Vertex v) const {
    return std::span(links_).subspan(first_[v], first_[v + 1] - first_[v]);
  }
  bool grow_star(Vertex centre, const Ascent& ascent, ConflictList<float>& found);
  void take_end(std::size_t index, const Ascent& ascent);

  std::vector<std::size_t> first_;
  std::vector<Link> links_;
  std::vector<Link> shuffled_;
  std::vector<Candidate> candidates_;
  std::vector<Vertex> place_;  // Of each vertex among the candidates.
  std::vector<Term> terms_;
  Work work_ = 0;
};

}  // namespace cledit::detail
