// Lagrangian decomposition into subproblems that are solved exactly.
//
// Regions close gaps that lie in different places one by one, where a single tree would multiply their work.
//
// Any packing gives each solution the cost L, plus |r| for each pair on which it goes against the sign of r.
// That sum is the cost of the solution in the graph with the weights r. So for vertex sets that share no
// pair, each solution costs at least L plus the optima of those sets under r. Where two sets do share a pair,
// it belongs to the first, and weighs 0 in the other.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "branching/bounds/ascent.hpp"
#include "branching/bounds/regions/choice.hpp"
#include "branching/bounds/set_index.hpp"

namespace cledit::detail {

// Takes the conflicts that lie inside a region out of a packing, and makes each region an instance of its
// own.
class Regions {
 public:
  // `bound` is the last evaluation of `ascent`. Neither they nor `graph` may change while this is in use.
  Regions(const WorkingGraph& graph, const Ascent& ascent, const ExactBound& bound, std::vector<Region> sets);
  Regions(const Regions&) = delete;
  Regions& operator=(const Regions&) = delete;

  const std::vector<Region>& sets() const { return sets_; }
  const SetIndex& index() const { return index_; }
  // Its weights count in units of 2^-shift. Nothing if they are too large for that.
  std::optional<Graph> instance(Vertex region) const;
  // The conflicts that were taken out for it.
  WarmStart take_start(Vertex region) { return std::move(starts_[region]); }

  // No solution of the region's instance costs less than `bound`.
  void add(Weight bound) { bound_.scaled += bound; }
  // With what was added. The reduced weights inside the regions are spent.
  const ExactBound& bound() const { return bound_; }

 private:
  bool lies_inside(std::span<const Term> conflict, Vertex region) const;

  const WorkingGraph& graph_;
  const RowStore& rows_;
  std::vector<Region> sets_;
  SetIndex index_;
  ExactBound bound_;
  std::vector<std::vector<std::uint32_t>> slots_;  // By region.
  std::vector<WarmStart> starts_;
};

}  // namespace cledit::detail
