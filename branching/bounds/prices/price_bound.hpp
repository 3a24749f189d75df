// Column generation (Aloise et al. 2010). The prices are its duals.
//
// A bound by prices (kernel/proof/prices.hpp). A round adjusts the prices to the known sets, and then
// searches from each vertex for a set that is underpriced. Raising that vertex's price by the excess makes
// the prices valid, so each round whose searches all end is a bound.
#pragma once

#include <memory>
#include <vector>

#include "branching/bounds/ascent.hpp"
#include "branching/bounds/history.hpp"
#include "branching/bounds/prices/core_packing.hpp"
#include "branching/bounds/prices/price_ascent.hpp"
#include "branching/bounds/prices/set_search.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {

CLEDIT_PARAMETER(double, kPricedDegree, 30.0, 0, 1000, "prices are tried below this mean degree");

// Whether its weights fit the arithmetic.
bool fits_prices(const Graph& graph);
// Whether, besides, its clusters are likely small enough to be searched.
bool suits_prices(const Graph& graph);

// All vertices in its interface are those of the graph that it was given.
class PriceBound {
 public:
  // `graph` fits prices. A bound `at_root` is more patient, and also sets tolls.
  PriceBound(const Graph& graph, const PriceStart& start, bool at_root, Ascent::Limits limits,
             std::uint64_t seed);
  PriceBound(const PriceBound&) = delete;
  PriceBound& operator=(const PriceBound&) = delete;

  Work add_solution(const Clustering& clustering);
  // One round towards a bound of `target`. Returns the work done.
  Work improve(Weight target, const Team& team);
  bool stalled() const { return stalled_; }
  std::size_t rounds() const { return history_.rounds(); }

  Weight bound() const { return bound_; }
  // The proof of bound(), unless that is 0.
  const Prices& best() const { return best_; }
  // Where the bound is heading, before it is rounded up.
  double estimate() const { return static_cast<double>(edge_weight_) - ascent_.total(); }
  // Whether the searches of the last round all ended.
  bool is_exact() const { return care_ != Care::kHeuristic && hard_ == 0; }

  bool is_mostly_hard() const { return is_mostly_hard_; }
  // Whether it has stalled on a dense core, which a packing could take from its searches.
  bool has_hard_core() const { return is_mostly_hard_ && prices_.core_size == 0; }
  // How many vertices at the end of the order are hard.
  Vertex hard_core_size(Meter& meter) const;
  std::unique_ptr<CorePacking> start_core(Vertex size, const Clustering& solution);
  // Takes over what the packing has reached. From then on no search starts in the core.
  void set_core(CorePacking& core);

  // Takes the sets by falling share, each if it is still free.
  Clustering round();
  // The edge that is together closest to half of the time.
  Pair most_undecided_edge() const;
  PriceStart save() const { return ascent_.save(ordered_.order); }

 private:
  enum class Care {
    kHeuristic,  // At the neighbours of each vertex.
    kSearch,     // As far as the work allows.
    kProve,      // Raising the price until that is far enough.
  };

  Work search_sets(Work most_work, Care care, const Team& team);
  Work plan_hard_vertices(const Team& team);
  double allowance() const;
  Wide total_charge() const;
  Work add_tolls(double gap);
  void judge(double goal);

  bool at_root_;
  Ascent::Limits limits_;
  Random random_;
  OrderedGraph ordered_;
  double unit_;
  Weight edge_weight_ = 0;
  PriceAscent ascent_;
  std::vector<SetSearch> searches_;
  Care care_;
  Work most_search_work_;  // At each vertex.
  Work total_work_ = 0;

  Prices prices_;         // Of the last round, as its searches raised them.
  std::size_t hard_ = 0;  // How many of those did not end.
  bool is_mostly_hard_ = false;
  History history_;
  bool stalled_ = false;

  Prices best_;
  Weight bound_ = 0;
};

}  // namespace cledit::detail
