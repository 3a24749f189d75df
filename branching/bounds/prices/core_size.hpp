// Chooses how many vertices the core has, by the bounds that it gives.
//
// A small core is packed quickly and loses little. But it leaves hard vertices outside, whose prices get a
// surcharge. So the core grows while surcharges are much of the gap, and shrinks while they are next to none.
#pragma once

#include "kernel/model/weight.hpp"

namespace cledit::detail {

class CoreSize {
 public:
  // What a round of pricing beside the core has shown.
  struct Evidence {
    double surcharge_share;  // Of the gap. Infinite if the round gave no bound.
    std::size_t rounds;      // Of the core's packing at this size.
    bool is_stalled;         // That packing.
  };

  // `hard_end` is how many vertices at the end of the order were hard without a core.
  explicit CoreSize(Vertex hard_end);

  void learn(const Evidence& evidence);

  Vertex size() const { return static_cast<Vertex>(size_); }
  // A factor on the work that the searches outside the core may take.
  double patience() const { return patience_; }
  // The packing has stalled so often that the patience is used up.
  bool is_final() const;

 private:
  double size_;
  double too_small_ = 0;  // The latest size that was. It falls as the patience grows.
  double patience_ = 1;
};

}  // namespace cledit::detail
