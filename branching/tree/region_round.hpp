// Solves the regions of a node (bounds/regions/regions.hpp), one after the other, or with the help of a
// board.
#pragma once

#include <optional>
#include <vector>

#include "branching/bounds/regions/regions.hpp"
#include "branching/tree/region_board.hpp"

namespace cledit::detail {

// The first regions reach this many steps beyond the pairs at which the gap lies.
inline constexpr int kFirstHops = 2;

// Regions around the gap, or if that is everywhere, parts that few conflicts leave. The largest comes last.
std::vector<Region> choose_regions(const WorkingGraph& graph, const Ascent& ascent, const Clustering& best,
                                   int hops, Random& random, const Stop& stop, Work& work);

class RegionRound {
 public:
  // A region that takes more than its share of `allowance` is left with the bound that it has reached. Only
  // the last region goes on into overtime, while it holds most of the gap to `target`.
  RegionRound(const WorkingGraph& graph, const Ascent& ascent, const ExactBound& bound,
              std::vector<Region> sets, Clustering best, Weight target, Work allowance,
              RegionBoard* board = nullptr);

  Work advance(Work quota, const Team& team, const Lineage& lineage, SearchStatistics& statistics);
  bool is_over() const { return next_ == regions_.sets().size() && !current_ && posted_.empty(); }

  // The weights of a region were too large.
  bool has_failed() const { return has_failed_; }

  // Takes in the solution of the last region, if that is in overtime and has a better one than at the last
  // call.
  bool take_news();
  // The incumbent, with each region's own solution in its place. It needs is_over() or take_news().
  Clustering patched() const;

  // These need is_over().
  const ExactBound& bound() const { return regions_.bound(); }
  void log(ProofLog& proof) const { proof.regions(bound().packing, regions_.sets(), proofs_); }
  // What the bound fixes. That is nothing inside a region.
  Fixings fixings(Weight target) const;
  // The edge to branch on if the regions are to be solved again below: the most undecided one between them.
  std::optional<Pair> edge_between() const;

 private:
  bool is_at_last() const { return current_ && next_ == proofs_.size(); }
  Work allowance_of(Vertex region) const { return allowance_ / vertices_ * regions_.sets()[region].size(); }
  bool has_used_allowance() const { return current_->work() > allowance_of(next_ - 1); }
  bool is_in_overtime() const { return is_at_last() && has_used_allowance(); }
  bool deserves_overtime() const;
  Work start_next(const Lineage& lineage);
  Work collect(const Lineage& lineage, SearchStatistics& statistics);
  void take(Vertex region, SolvedRegion solved, SearchStatistics& statistics);

  const WorkingGraph& graph_;
  const Ascent& ascent_;
  Regions regions_;
  Clustering best_;
  std::size_t vertices_ = 1;  // Of all regions. Each has its share of the allowance and of the tolerance.
  Weight target_;
  Work allowance_;
  Weight reported_cost_ = kInfinite;  // Of the last region.
  bool has_failed_ = false;
  RegionBoard* board_;
  Vertex next_ = 0;
  std::optional<Subproblem> current_;  // The one before `next_`.
  std::vector<std::pair<Vertex, std::future<SolvedRegion>>> posted_;
  std::vector<ProofLog> proofs_;
  std::vector<Clustering> solutions_;
};

}  // namespace cledit::detail
