#include "branching/bounds/prices/price_prover.hpp"

#include <utility>

#include "branching/incumbent/polish.hpp"
#include "branching/structure.hpp"
#include "branching/team.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(unsigned, kLeastPricedGraph, 200, 0, 1e9,
                 "from this many vertices on, prices do not wait for the packing to stall");
constexpr unsigned kPriceRoundsPerRounding = 3;
CLEDIT_PARAMETER(double, kLargestCore, 0.25, 0, 1, "the greatest share of the vertices that a core may hold");
constexpr unsigned kCoreRoundsPerPricing = 6;
constexpr unsigned kPriceRoundsPerCore = 2;
// Prices with a core are given up unless they head for this share of the gap that they found.
constexpr double kCorePays = 0.3;

}  // namespace

PriceProver::PriceProver(Assignment assignment)
    : assignment_(std::move(assignment)),
      prices_(assignment_.incumbent.graph(), {}, true, assignment_.limits, assignment_.seed) {}

Work PriceProver::advance(Work /*quota*/, const Team& team) {
  if (price_rounds_due_ > 0) {
    --price_rounds_due_;
  } else if (core_) {
    return spend(Technique::kCore, [&] { return pack_core(team); });
  }
  Incumbent& incumbent = assignment_.incumbent;
  Work work = 0;
  if (const Weight cost = incumbent.cost(); cost < std::exchange(known_cost_, cost))
    work += prices_.add_solution(incumbent.clustering());
  work += prices_.improve(incumbent.cutoff(), team);
  const Stop& stop = assignment_.limits.stop;
  if (!stop.reached() && prices_.rounds() % kPriceRoundsPerRounding == 0)
    work += spend(Technique::kRounding, [&] {
      return offer_polished(incumbent, prices_.round(), assignment_.seed + prices_.rounds(), stop);
    });
  if (prices_.has_hard_core() && !stop.reached())
    work += spend(Technique::kCore, [&] { return start_core(); });
  is_given_up_ =
      core_rounds_ > 0 && (prices_.is_mostly_hard() || (price_rounds_due_ == 0 && !does_core_pay()));
  if (stalled()) abandon();
  return work;
}

// Where the core is most of the graph, or the search can take all of it, a packing of the whole does better.
Work PriceProver::start_core() {
  const Incumbent& incumbent = assignment_.incumbent;
  if (!is_large(incumbent.graph())) return 0;
  Meter meter(assignment_.limits.stop);
  const Vertex size = prices_.hard_core_size(meter);
  if (size <= kLargestCore() * incumbent.graph().size())
    core_ = prices_.start_core(size, incumbent.clustering());
  return meter.work();
}

// A core whose border cuts through large clusters is charged far too much.
bool PriceProver::does_core_pay() const {
  const auto before = static_cast<double>(assignment_.bound);
  return prices_.estimate() - before >=
         kCorePays * (static_cast<double>(assignment_.incumbent.cutoff()) - before);
}

// Now and then the prices take over what the packing has reached.
Work PriceProver::pack_core(const Team& team) {
  const Work work = core_->advance(team);
  const bool is_due = core_->stalled() || ++core_rounds_ % kCoreRoundsPerPricing == 0;
  if (!is_due || assignment_.limits.stop.reached()) return work;
  prices_.set_core(*core_);
  price_rounds_due_ = kPriceRoundsPerCore;
  if (core_->stalled()) core_.reset();
  return work;
}

void PriceProver::sketch(ProofLog& ending) const {
  if (prices_.bound() > assignment_.bound) ending.prices(prices_.best());
}

void PriceProver::abandon() {
  sketch(assignment_.proof);
  assignment_.bound = bound();
}

bool PriceProver::wants_team() const {
  return assignment_.incumbent.graph().arc_count() >= kLeastCellsForTeam();
}

ProverKind prices_kind() {
  const auto suits = [](const Graph& graph) {
    return graph.size() >= kLeastPricedGraph() &&
           static_cast<double>(graph.arc_count()) < kPricedDegree() * graph.size();
  };
  return {suits, start_prover<PriceProver>, suits_prices, true};
}

}  // namespace cledit::detail
