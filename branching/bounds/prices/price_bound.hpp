// Column generation (Aloise et al. 2010). The prices are its duals.
//
// A bound by prices (kernel/proof/prices.hpp). A round adjusts the prices to the known sets, and then
// searches from each vertex for a set that is underpriced. Raising that vertex's price by the excess makes
// the prices valid, so each round whose searches all end is a bound.
#pragma once

#include <memory>
#include <optional>

#include "branching/bounds/ascent.hpp"
#include "branching/bounds/history.hpp"
#include "branching/bounds/prices/core_packing.hpp"
#include "branching/bounds/prices/price_ascent.hpp"
#include "branching/bounds/prices/pricing.hpp"

namespace cledit::detail {

// Whether the weights of the graph fit the arithmetic.
bool fits_prices(const Graph& graph);
// Whether, besides, its clusters are likely small enough to be searched.
bool suits_prices(const Graph& graph);

// Its functions take and give vertices by their numbers in the given graph.
class PriceBound {
 public:
  // `graph` fits prices. A bound `at_root` runs beside the tree, and is more patient.
  PriceBound(const Graph& graph, const PriceStart& start, bool at_root, Limits limits, std::uint64_t seed);
  PriceBound(const PriceBound&) = delete;
  PriceBound& operator=(const PriceBound&) = delete;

  Work add_solution(const Clustering& clustering);
  // Works towards a bound of `target` until the round ends, or for about `quota`. Returns the work done.
  Work improve(Weight target, Work quota, const Team& team);
  // Then only improve() may change anything.
  bool is_in_round() const { return is_in_round_; }
  bool stalled() const { return stalled_; }
  std::size_t rounds() const { return history_.rounds(); }
  Work work() const { return total_work_; }

  Weight bound() const { return bound_; }
  // The proof of bound(), unless that is 0.
  const Prices& best() const { return best_; }
  // Where the bound is heading, before it is rounded up.
  double estimate() const { return static_cast<double>(edge_weight_) - ascent_.total(); }
  // Whether the searches of the last round all ended.
  bool is_exact() const { return care_ != Care::kHeuristic && hard_ == 0; }

  // Whether more work no longer settles the hard searches. A packing of the core could then take them over.
  bool is_stuck() const { return is_mostly_hard_ || stays_hard_; }
  // How many vertices at the end of the order are hard. Nothing if that takes a further call.
  std::optional<Vertex> hard_core_size(Work quota, Meter& meter);
  std::unique_ptr<CorePacking> start_core(Vertex size, const Clustering& solution,
                                          const CorePacking* earlier = nullptr);
  // Takes over what the packing has reached. From then on no search starts in the core.
  // `patience` is a factor on the work that the other searches may take.
  void set_core(CorePacking& core, double patience = 1, const Team& team = {});
  // After a round beside a core: the share of its gap to `target` that is due to hard vertices. Infinite if
  // they were too many for the round to end.
  double surcharge_share(Weight target) const;

  // Takes the sets by falling share, each if it is still free.
  Clustering round();
  // `solution` is a good clustering.
  Pair branching_edge(const Clustering& solution, Meter& meter) const;
  PriceStart save() const { return ascent_.save(ordered_.order); }

 private:
  using Care = Pricing::Care;

  Work start_pricing(Work most_work, Care care, unsigned threads);
  Work take_raised_prices();
  Work end_round(double goal, unsigned threads);
  void start_exact_searches();
  Work plan_hard_vertices(unsigned threads);
  double allowance() const;
  Wide total_charge() const;
  Work add_tolls(double gap);
  void judge(double goal);

  bool at_root_;
  Limits limits_;
  Random random_;
  OrderedGraph ordered_;
  double unit_;
  Weight edge_weight_ = 0;
  PriceAscent ascent_;
  Care care_;
  Work most_search_work_;  // At each vertex.
  double patience_ = 1;
  Work total_work_ = 0;

  Prices prices_;         // Of the last round, as its searches raised them.
  std::size_t hard_ = 0;  // How many of those did not end.
  std::size_t hard_before_ = 0;
  bool is_mostly_hard_ = false;
  bool stays_hard_ = false;
  Pricing pricing_{ordered_, prices_};
  bool is_in_round_ = false;
  bool is_sampling_ = false;
  History history_;
  bool stalled_ = false;

  Prices best_;
  Weight bound_ = 0;
};

}  // namespace cledit::detail
