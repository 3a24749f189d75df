// Finds stars that a fractional point violates, in memory linear in the pairs with x > 0.
#pragma once

#include <vector>

#include "branching/bounds/ascent.hpp"

namespace cledit::detail {

class alignas(64) SparseSeparator {
 public:
  void load(const Ascent& ascent, Vertex size);
  // Deals the neighbours of each centre in its share into random hands, and each hand into disjoint
  // stars. While it is picky, the ends of a star all add about as much to its violation.
  Work separate(bool is_picky, Share share, Random random, const Stop& stop);
  const ConflictList<float>& found() const { return found_; }

 private:
  struct Link {
    Vertex to;
    float x;
  };
  struct Candidate {
    Vertex vertex;
    std::int16_t gain;  // Its x, less the x of its pairs with the ends so far, in levels.
    std::uint8_t tag;
    std::uint8_t place;  // In the hand.
  };

  // Each row is also kept as a table that is read without probing. Of two links in one cell the lighter is
  // lost, which only makes a star look better than it is.
  struct Cell {
    std::uint8_t tag = 0;
    std::uint8_t level = 0;
  };

  std::span<const Link> links(Vertex v) const {
    return std::span(links_).subspan(first_[v], first_[v + 1] - first_[v]);
  }
  void deal_stars(Vertex centre);
  bool grow_star(Vertex centre, float least_gain);
  void take_last_candidate(float least);
  std::span<Cell> sketch(Vertex v) {
    return std::span(sketch_).subspan(first_cell_[v], first_cell_[v + 1] - first_cell_[v]);
  }

  std::vector<std::size_t> first_;
  std::vector<Link> links_;
  std::vector<std::size_t> first_cell_;
  std::vector<Cell> sketch_;
  std::vector<Link> shuffled_;
  std::vector<Link> hand_;
  std::vector<Candidate> candidates_;
  std::vector<Term> terms_;
  ConflictList<float> found_;
  bool is_picky_ = true;
  Work work_ = 0;
};

}  // namespace cledit::detail
