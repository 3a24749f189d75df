// A packing that vouches for the prices of a dense core, where the search for underpriced sets would not end.
// No set inside the core is worth more than what the packing charges its members (kernel/proof/prices.hpp).
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "branching/bounds/stars/sparse_packing.hpp"
#include "kernel/working/sparse_graph.hpp"

namespace cledit::detail {

// A packing on the core, and the least price of each core vertex that it vouches for.
struct CoreCharges {
  Packing packing;
  std::vector<Weight> floors;  // In the units of the prices.
};

class CorePacking {
 public:
  // The core is the last `size` vertices of `graph`, and `solution` is a good clustering of all of `graph`.
  // It goes on from the `earlier` packing of a core of another size, if there is one.
  CorePacking(const Graph& graph, Vertex size, const Clustering& solution, const CorePacking* earlier,
              const Limits& limits, std::uint64_t seed);
  CorePacking(const CorePacking&) = delete;
  CorePacking& operator=(const CorePacking&) = delete;

  Work advance(Work quota, const Team& team) {
    return std::exchange(work_, 0) + packing_->advance(quota, team);
  }
  Vertex size() const { return core_.size(); }
  std::size_t rounds() const { return packing_->rounds(); }
  bool stalled() const { return packing_->stalled(); }
  // The floors count in units of 2^-shift.
  CoreCharges charges(int shift, const Team& team);

 private:
  WarmStart start_for(Vertex other_size) const;

  Vertex first_;
  Graph core_;
  SparseGraph lists_{core_};
  Incumbent incumbent_;
  Work work_ = 0;  // Outside the packing, since the last advance().
  std::optional<SparsePacking> packing_;
};

}  // namespace cledit::detail
