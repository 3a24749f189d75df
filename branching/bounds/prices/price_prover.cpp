#include "branching/bounds/prices/price_prover.hpp"

#include <utility>

#include "branching/incumbent/polish.hpp"
#include "branching/provers.hpp"
#include "branching/tuning.hpp"

namespace cledit::detail {

PriceProver::PriceProver(Assignment assignment)
    : assignment_(std::move(assignment)),
      prices_(assignment_.incumbent.graph(), {}, true, assignment_.limits, assignment_.seed) {}

Work PriceProver::advance(Work /*quota*/, const Team& team) {
  if (price_rounds_due_ > 0) {
    --price_rounds_due_;
  } else if (core_) {
    return pack_core(team);
  }
  Incumbent& incumbent = assignment_.incumbent;
  Work work = 0;
  if (const Weight cost = incumbent.cost(); cost < std::exchange(known_cost_, cost))
    work += prices_.add_solution(incumbent.clustering());
  work += prices_.improve(incumbent.cutoff(), team);
  const Stop& stop = assignment_.limits.stop;
  if (!stop.reached() && prices_.rounds() % tuning::kPriceRoundsPerRounding == 0)
    work += offer_polished(incumbent, prices_.round(), assignment_.seed + prices_.rounds(), stop);
  if (prices_.has_hard_core() && !stop.reached()) work += start_core();
  is_given_up_ = core_rounds_ > 0 && price_rounds_due_ == 0 && !does_core_pay();
  if (stalled()) abandon();
  return work;
}

// Where the core is most of the graph, or the search can take all of it, a packing of the whole does better.
Work PriceProver::start_core() {
  const Incumbent& incumbent = assignment_.incumbent;
  if (!is_large(incumbent.graph())) return 0;
  Meter meter(assignment_.limits.stop);
  const Vertex size = prices_.hard_core_size(meter);
  if (size <= tuning::kLargestCore * incumbent.graph().size())
    core_ = prices_.start_core(size, incumbent.clustering());
  return meter.work();
}

// A core whose border cuts through large clusters is charged far too much.
bool PriceProver::does_core_pay() const {
  const auto before = static_cast<double>(assignment_.bound);
  return prices_.estimate() - before >=
         tuning::kCorePays * (static_cast<double>(assignment_.incumbent.cutoff()) - before);
}

// Now and then the prices take over what the packing has reached.
Work PriceProver::pack_core(const Team& team) {
  const Work work = core_->advance(team);
  const bool is_due = core_->stalled() || ++core_rounds_ % tuning::kCoreRoundsPerPricing == 0;
  if (!is_due || assignment_.limits.stop.reached()) return work;
  prices_.set_core(*core_);
  price_rounds_due_ = tuning::kPriceRoundsPerCore;
  if (core_->stalled()) core_.reset();
  return work;
}

Branches PriceProver::sketch(ProofLog& ending) const {
  if (prices_.bound() > assignment_.bound) ending.prices(prices_.best());
  return {};
}

void PriceProver::abandon() {
  sketch(assignment_.proof);
  assignment_.bound = bound();
}

WarmStart PriceProver::hand_over() {
  abandon();
  return std::move(assignment_.start);
}

bool PriceProver::wants_team() const {
  return assignment_.incumbent.graph().arc_count() >= tuning::kLeastCellsForTeam;
}

}  // namespace cledit::detail
