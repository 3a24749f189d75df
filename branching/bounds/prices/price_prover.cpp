#include "branching/bounds/prices/price_prover.hpp"

#include <utility>

#include "branching/incumbent/polish.hpp"
#include "branching/tuning.hpp"

namespace cledit::detail {

PriceProver::PriceProver(Assignment assignment)
    : assignment_(std::move(assignment)),
      prices_(assignment_.incumbent.graph(), {}, true, assignment_.limits, assignment_.seed) {}

Work PriceProver::advance(Work /*quota*/, const Team& team) {
  Incumbent& incumbent = assignment_.incumbent;
  Work work = 0;
  if (const Weight cost = incumbent.cost(); cost < std::exchange(known_cost_, cost))
    work += prices_.add_solution(incumbent.clustering());
  work += prices_.improve(incumbent.cutoff(), team);
  const Stop& stop = assignment_.limits.stop;
  if (!stop.reached() && prices_.rounds() % tuning::kPriceRoundsPerRounding == 0)
    work += offer_polished(incumbent, prices_.round(), assignment_.seed + prices_.rounds(), stop);
  if (stalled()) abandon();
  return work;
}

void PriceProver::abandon() {
  if (prices_.bound() > assignment_.bound) assignment_.proof.prices(prices_.best());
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
