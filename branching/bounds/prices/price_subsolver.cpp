// Prices for a whole component. They also suggest solutions, and may go on to bound the nodes of its tree.
#include <optional>
#include <utility>

#include "branching/bounds/prices/core_size.hpp"
#include "branching/bounds/prices/price_bound.hpp"
#include "branching/incumbent/polish.hpp"
#include "branching/structure.hpp"
#include "branching/subsolver.hpp"

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(double, kPricedDegree, 30, 0, 1000, "prices are tried below this mean degree");
CLEDIT_PARAMETER(unsigned, kLeastPricedGraph, 200, 0, 1e9,
                 "from this many vertices on, prices do not wait for the packing to stall");
CLEDIT_PARAMETER(double, kLargestCore, 0.5, 0, 1, "the greatest share of the vertices that a core may hold");
// The tree of a smaller graph ends sooner than prices would.
constexpr Vertex kLeastPricedTree = 20;
constexpr unsigned kPriceRoundsPerRounding = 3;
// The packing of a core and the prices take turns. The packing gets at least this many rounds, and this
// multiple of the work of the last round of prices.
constexpr unsigned kLeastCoreRounds = 4;
constexpr Work kCoreWorkPerPricing = 5;
// Prices show their speed only after a few bounds. Until then they get most of the work, unless their
// searches are stuck.
constexpr double kAppetiteOfNewPrices = 16;
constexpr double kAppetiteOfNewCore = 1.5;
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

  void take_task(const Assignment& now) override { leads_ = bound() >= now.bound; }

  Work advance(Work quota, const Team& team) override {
    if (!prices_) prices_.emplace(graph_, PriceStart(), true, assignment_.limits, assignment_.seed);
    if (graph_.arc_count() >= kLeastCellsForTeam()) team.ask_for_help();
    if (stage_ == Stage::kSampling) return spend(Technique::kCore, [&] { return seek_core(quota); });
    if (stage_ == Stage::kPacking) return spend(Technique::kCore, [&] { return pack_core(quota, team); });
    Work work = 0;
    if (!prices_->is_in_round() && incumbent_.cost() < std::exchange(known_cost_, incumbent_.cost()))
      work += prices_->add_solution(incumbent_.clustering());
    const Weight before = bound();
    work += prices_->improve(incumbent_.cutoff(), quota, team);
    pricing_work_ += work;
    if (prices_->is_in_round() || stop_.reached()) return work;
    rises_ += bound() > before ? 1U : 0U;
    ++rounds_;
    publish();
    core_ ? adjust_core(bound() > before) : end_round();
    return work + offer_rounding();
  }

  double appetite() const override {
    if (stage_ == Stage::kOver) return 0;
    if (core_) return (rises_ < kRisesToJudgeBy ? kAppetiteOfNewCore : 1) / (1 + fruitless_ * fruitless_);
    if (prices_ && prices_->is_stuck() && stage_ == Stage::kPricing)
      return core_size_ ? kAppetiteWhenStuck : 1;
    return rises_ < kRisesToJudgeBy ? kAppetiteOfNewPrices : 1;
  }
  Weight bound() const override { return prices_ ? prices_->bound() : 0; }
  ProofLog proof() const override {
    ProofLog proof = assignment_.proof.sibling();
    if (bound() > 0) proof.prices(prices_->best());
    return proof;
  }

 private:
  enum class Stage { kPricing, kSampling, kPacking, kOver };

  bool is_final() const { return !core_ && prices_->stalled() && prices_->is_exact(); }

  void publish() {
    if (is_final() || rounds_ % kPriceRoundsPerRounding == 0)
      assignment_.bulletin->prices.publish(
          {prices_->save(), prices_->estimate(), is_final(), prices_->work()});
  }

  // Of prices without a core. Each search for odd sets may find others, so prices that hold the best bound go
  // on past a stall, for as many rounds again. The tree of a small graph is quicker than that.
  void end_round() {
    if (!prices_->stalled()) rounds_to_stall_ = rounds_;
    const bool goes_on =
        is_final() && leads_ && graph_.size() > kSmallGraph && rounds_ < 2 * rounds_to_stall_;
    // A small graph is packed whole, which does better than a core. And a core knows no limit on size.
    if (prices_->is_stuck() && is_large(graph_) && !has_small_clusters(graph_) && !core_size_) {
      stage_ = Stage::kSampling;
    } else if (prices_->stalled() && !goes_on) {
      stage_ = Stage::kOver;
    }
  }

  Work offer_rounding() {
    if (rounds_ % kPriceRoundsPerRounding != 0) return 0;
    return spend(Technique::kRounding, [&] {
      return offer_polished(incumbent_, prices_->round(), assignment_.seed + rounds_, stop_);
    });
  }

  Work seek_core(Work quota) {
    Meter meter(stop_);
    if (const std::optional<Vertex> hard_end = prices_->hard_core_size(quota, meter)) {
      core_size_.emplace(*hard_end);
      pricing_work_ = 0;
      stage_ = Stage::kPricing;
      start_core();
    }
    return meter.work();
  }

  // Returns false if the core would be too large.
  bool start_core() {
    const Vertex size = std::min(core_size_->size(), graph_.size());
    if (size > kLargestCore() * graph_.size() || (core_ && core_->size() == size)) return false;
    core_ = prices_->start_core(size, incumbent_.clustering(), core_.get());
    stage_ = Stage::kPacking;
    return true;
  }

  // Now and then the prices take over what the packing has reached.
  Work pack_core(Work quota, const Team& team) {
    const std::size_t rounds = core_->rounds();
    const Work work = core_->advance(quota, team);
    packing_work_ += work;
    const bool is_due = core_->rounds() > rounds && core_->rounds() >= kLeastCoreRounds &&
                        packing_work_ >= kCoreWorkPerPricing * pricing_work_;
    if (stop_.reached() || !(is_due || core_->stalled())) return work;
    prices_->set_core(*core_, core_size_->patience(), team);
    packing_work_ = pricing_work_ = 0;
    stage_ = Stage::kPricing;
    return work;
  }

  void adjust_core(bool has_risen) {
    fruitless_ = has_risen || leads_ ? 0 : fruitless_ + 1;
    const Vertex before = core_size_->size();
    core_size_->learn({prices_->surcharge_share(incumbent_.cutoff()), core_->rounds(), core_->stalled()});
    const bool goes_on = !core_size_->is_final() && (core_size_->size() == before || start_core());
    stage_ = goes_on ? Stage::kPacking : Stage::kOver;
  }

  Assignment assignment_;
  Incumbent& incumbent_ = assignment_.incumbent;
  const Graph& graph_ = incumbent_.graph();
  const Stop& stop_ = assignment_.limits.stop;
  std::optional<PriceBound> prices_;
  Stage stage_ = Stage::kPricing;
  Weight known_cost_ = kInfinite;
  unsigned rises_ = 0;
  bool leads_ = false;  // No other bound of the component is better.
  std::size_t rounds_ = 0;
  std::size_t rounds_to_stall_ = 0;

  std::optional<CoreSize> core_size_;
  std::unique_ptr<CorePacking> core_;
  Work pricing_work_ = 0;  // These two are since the prices last took over from the core.
  Work packing_work_ = 0;
  double fruitless_ = 0;  // The rounds beside a core since the bound last rose or led.
};

}  // namespace

// Among many neighbours, the search for underpriced sets takes longer than the prices could save.
std::unique_ptr<Subsolver> start_prices(const Assignment& assignment) {
  const Graph& graph = assignment.incumbent.graph();
  const bool suits = graph.size() >= kLeastPricedTree &&
                     (has_small_clusters(graph) ||
                      static_cast<double>(2 * graph.edge_count()) < kPricedDegree() * graph.size());
  return assignment.wants_bound(suits) && suits_prices(graph) ? std::make_unique<PriceSubsolver>(assignment)
                                                              : nullptr;
}

}  // namespace cledit::detail
