// Packing stars (Bläsius et al. 2022).
//
// A first bound for a large graph: stars that share no pair, packed in one pass and in O(n + m) memory.
// A star of k ends that are not adjacent costs k - 1 times its lightest pair.
#pragma once

#include "branching/prover.hpp"

namespace cledit::detail {

// `graph` has no infinite edges. At the stop it returns the stars so far.
DisjointBound pack_disjoint_stars(const Graph& graph, Meter& meter);

class DisjointStars : public Prover {
 public:
  explicit DisjointStars(Assignment assignment) : assignment_(std::move(assignment)) {}

  Work advance(Work quota, const Team& team) override;
  Weight bound() const override { return packed_.bound; }
  bool stalled() const override { return is_packed_; }
  // With a point at which each star is tight.
  WarmStart hand_over() override;

 private:
  Assignment assignment_;
  DisjointBound packed_;
  bool is_packed_ = false;
};

}  // namespace cledit::detail
