// Prices for a whole component. They also suggest solutions, and may go on to bound the nodes of its tree.
#include <optional>
#include <utility>

#include "branching/bounds/prices/price_bound.hpp"
#include "branching/incumbent/polish.hpp"
#include "branching/structure.hpp"
#include "branching/subsolver.hpp"

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(double, kPricedDegree, 30, 0, 1000, "prices are tried below this mean degree");
CLEDIT_PARAMETER(unsigned, kLeastPricedGraph, 200, 0, 1e9,
                 "from this many vertices on, prices do not wait for the packing to stall");
CLEDIT_PARAMETER(double, kLargestCore, 0.25, 0, 1, "the greatest share of the vertices that a core may hold");
// The tree of a smaller graph ends sooner than prices would.
constexpr Vertex kLeastPricedTree = 20;
constexpr unsigned kPriceRoundsPerRounding = 3;
// The packing of a core and the prices take turns, for this many rounds each.
constexpr unsigned kCoreRoundsPerPricing = 6;
constexpr unsigned kPriceRoundsPerCore = 2;
// Prices show their speed only after a few bounds. Until then they get most of the work, unless their
// searches are stuck.
constexpr double kAppetiteOfNewPrices = 16;
constexpr unsigned kRisesToJudgeBy = 3;
// Prices seldom pay if no core has freed their searches.
constexpr double kAppetiteWhenStuck = 0.25;

class PriceSubsolver : public Subsolver {
 public:
  explicit PriceSubsolver(const Assignment& assignment) : assignment_(assignment) {}

  // A small graph needs prices only if its packing has left a wide gap.
  bool has_task() const override {
    const double estimate = assignment_.bulletin->root_estimate;
    return prices_ || graph_.size() >= kLeastPricedGraph() || assignment_.stands_in ||
           (estimate >= 0 && is_gap_wide(incumbent_.cutoff(), estimate));
  }

  Work advance(Work quota, const Team& team) override {
    if (!prices_) prices_.emplace(graph_, PriceStart(), true, assignment_.limits, assignment_.seed);
    if (graph_.arc_count() >= kLeastCellsForTeam()) team.ask_for_help();
    if (seeks_core_) return spend(Technique::kCore, [&] { return seek_core(quota); });
    if (core_ && price_rounds_due_ == 0)
      return spend(Technique::kCore, [&] { return pack_core(quota, team); });
    Work work = 0;
    if (!prices_->is_in_round() && incumbent_.cost() < std::exchange(known_cost_, incumbent_.cost()))
      work += prices_->add_solution(incumbent_.clustering());
    const Weight before = bound();
    work += prices_->improve(incumbent_.cutoff(), quota, team);
    rises_ += bound() > before ? 1U : 0U;
    return prices_->is_in_round() || stop_.reached() ? work : work + end_round();
  }

  double appetite() const override {
    if (is_given_up_ || (prices_ && prices_->stalled() && !core_ && !seeks_core_ && !prices_->is_in_round()))
      return 0;
    const bool is_hopeful =
        !prices_ || !prices_->is_stuck() || seeks_core_ || (core_ && core_rounds_ < kCoreRoundsPerPricing);
    if (!is_hopeful) return has_sought_core_ ? kAppetiteWhenStuck : 1;
    return rises_ < kRisesToJudgeBy ? kAppetiteOfNewPrices : 1;
  }
  Weight bound() const override { return prices_ ? prices_->bound() : 0; }
  ProofLog proof() const override {
    ProofLog proof = assignment_.proof.sibling();
    if (bound() > 0) proof.prices(prices_->best());
    return proof;
  }

 private:
  Work end_round() {
    price_rounds_due_ -= price_rounds_due_ > 0 ? 1 : 0;
    // Many vertices outside the core are still hard.
    is_given_up_ = core_rounds_ > 0 && prices_->is_mostly_hard();
    // A small graph is packed whole, which does better than a core.
    seeks_core_ = prices_->is_stuck() && is_large(graph_) && !std::exchange(has_sought_core_, true);
    if (prices_->stalled() && prices_->is_exact())
      assignment_.bulletin->prices.publish({prices_->save(), prices_->estimate()});
    if (prices_->rounds() % kPriceRoundsPerRounding != 0) return 0;
    return spend(Technique::kRounding, [&] {
      return offer_polished(incumbent_, prices_->round(), assignment_.seed + prices_->rounds(), stop_);
    });
  }

  Work seek_core(Work quota) {
    Meter meter(stop_);
    const std::optional<Vertex> size = prices_->hard_core_size(quota, meter);
    seeks_core_ = !size;
    if (size && *size <= kLargestCore() * graph_.size())
      core_ = prices_->start_core(*size, incumbent_.clustering());
    return meter.work();
  }

  // Now and then the prices take over what the packing has reached.
  Work pack_core(Work quota, const Team& team) {
    const Work work = core_->advance(quota, team);
    if (core_->rounds() == std::exchange(core_rounds_, core_->rounds()) && !core_->stalled()) return work;
    const bool is_due = core_->stalled() || core_rounds_ % kCoreRoundsPerPricing == 0;
    if (!is_due || stop_.reached()) return work;
    prices_->set_core(*core_);
    price_rounds_due_ = kPriceRoundsPerCore;
    if (core_->stalled()) core_.reset();
    return work;
  }

  Assignment assignment_;
  Incumbent& incumbent_ = assignment_.incumbent;
  const Graph& graph_ = incumbent_.graph();
  const Stop& stop_ = assignment_.limits.stop;
  std::optional<PriceBound> prices_;
  Weight known_cost_ = kInfinite;
  unsigned rises_ = 0;
  bool seeks_core_ = false;
  bool has_sought_core_ = false;
  bool is_given_up_ = false;
  std::unique_ptr<CorePacking> core_;  // While it still improves.
  std::size_t core_rounds_ = 0;
  unsigned price_rounds_due_ = 0;  // Before the core goes on.
};

}  // namespace

// Among many neighbours, the search for underpriced sets takes longer than the prices could save.
std::unique_ptr<Subsolver> start_prices(const Assignment& assignment) {
  const Graph& graph = assignment.incumbent.graph();
  const bool suits = graph.size() >= kLeastPricedTree &&
                     static_cast<double>(2 * graph.edge_count()) < kPricedDegree() * graph.size();
  return assignment.wants_bound(suits) && suits_prices(graph) ? std::make_unique<PriceSubsolver>(assignment)
                                                              : nullptr;
}

}  // namespace cledit::detail
