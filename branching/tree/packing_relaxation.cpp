#include "branching/tree/packing_relaxation.hpp"

#include <algorithm>

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(unsigned, kRoundsPerRounding, 4, 1, 1000,
                 "the rounds of the packing at the root between two roundings");
CLEDIT_PARAMETER(double, kWideGap, 0.004, 0, 1,
                 "semidefinite vectors and prices join a root whose gap is above this share of the cost");
CLEDIT_PARAMETER(unsigned, kLeastGraphForRegions, 60, 4, 1e9, "regions are tried from this many vertices on");
CLEDIT_PARAMETER(int, kMostHops, 5, 2, 20,
                 "the last regions reach this many steps beyond the pairs at which the gap lies");
CLEDIT_PARAMETER(double, kRegionWork, 2.0, 0, 100,
                 "the regions of a node may take this multiple of the search's work so far");
// Regions that close this share of the gap are tried again below the node.
constexpr double kRegionsPay = 0.3;

void pack_disjoint(NodeState& at, WarmStart* start) {
  at.work += spend(Technique::kDisjointPacking, [&] {
    Meter meter(at.limits.stop);
    if (const DisjointBound* const packed = at.node->pack_disjoint(start, meter))
      at.offer_bound(packed->bound, packed->packing);
    return meter.work();
  });
}

}  // namespace

Relaxation::Verdict DisjointRelaxation::load(WarmStart& /*start*/, bool /*is_new_node*/,
                                             const Team& /*team*/) {
  pack_disjoint(at_, nullptr);
  return Verdict::kStalled;
}

PackingRelaxation::PackingRelaxation(NodeState& at)
    : at_(at), packing_(at.node->make_packing(at.limits, at.random.next())) {}

Relaxation::Verdict PackingRelaxation::load(WarmStart& start, bool is_new_node, const Team& team) {
  if (is_new_node) hops_ = kFirstHops;
  regions_.reset();
  regions_pay_ = start.regions_pay;
  edge_between_regions_.reset();
  pack_disjoint(at_, &start);
  if (at_.is_closed() || at_.is_stopped()) return Verdict::kGoOn;
  at_.work += spend(Technique::kPacking, [&] {
    packing_.load(start, at_.target(), at_.is_root, !is_new_node, team);
    return packing_.take_work();
  });
  return Verdict::kGoOn;
}

Relaxation::Verdict PackingRelaxation::improve(Work quota, const Team& team) {
  if (rins_.is_running()) {
    rins_.advance(quota, team);
    return Verdict::kGoOn;
  }
  const Spending spending(regions_ ? Technique::kRegions : Technique::kPacking, at_.work);
  const Verdict verdict = regions_ ? solve_regions(quota, team) : climb(team);
  at_.work += packing_.take_work();
  return verdict;
}

// This packing stays while a region or RINS has its own.
Ascent::Limits PackingRelaxation::inner_limits() const {
  return {std::max(packing_.ascent().rows().bytes_left(), at_.limits.bytes / 4), at_.limits.stop};
}

Relaxation::Verdict PackingRelaxation::climb(const Team& team) {
  using Trend = FractionalPacking::Trend;
  at_.statistics.shared_rounds += team.size > 1 ? 1 : 0;
  const Trend trend = packing_.improve(at_.target(), team);
  if (at_.is_stopped()) return Verdict::kGoOn;
  const bool stalled = trend == Trend::kStalled;
  if (stalled || (at_.is_root && packing_.rounds() % kRoundsPerRounding() == 0))
    at_.offer_rounding([&] { return round(); });
  if (trend == Trend::kRising && !packing_.worth_fixing(at_.target())) {
    rins_.start_if_due(packing_.ascent(), inner_limits());
    return Verdict::kGoOn;
  }

  const ExactBound& exact = packing_.evaluate(team);
  at_.offer_bound(exact.rounded(), exact.packing);
  // Another thread may just have lowered the cutoff.
  const Weight wanted = at_.target();
  if (at_.is_closed() || exact.rounded() >= wanted) return Verdict::kGoOn;
  // Fixing starts the averages anew, which a node with semidefinite vectors is too short to make good.
  if (!at_.is_root && !stalled && packing_.ascent().has_semidefinite()) return Verdict::kGoOn;
  if (fixes(exact, wanted)) return Verdict::kFix;
  const bool goes_on = !stalled || start_regions(exact) || packing_.escalate() ||
                       (is_gap_wide() && packing_.add_semidefinite());
  return goes_on ? Verdict::kGoOn : Verdict::kStalled;
}

bool PackingRelaxation::is_gap_wide() const {
  const auto wanted = static_cast<double>(at_.target());
  return at_.goal.takes_any_optimum() && wanted - estimate() > kWideGap() * wanted;
}

bool PackingRelaxation::fixes(const ExactBound& exact, Weight wanted) {
  fixings_ = {};
  at_.work += spend(Technique::kReducedCost, [&] {
    fixings_ = find_fixings(at_.graph, packing_.ascent().rows(), exact, wanted);
    const std::size_t size = at_.graph.vertices().size();
    return at_.form == Form::kMatrix ? size * size : 10 * exact.reduced.size();
  });
  if (fixings_.size() == 0 || !at_.node->is_worth_fixing(fixings_)) return false;
  at_.node->log_fixings(at_.proof, exact.packing, wanted, fixings_);
  return true;
}

// Each try reaches further around the gap than the one before.
bool PackingRelaxation::start_regions(const ExactBound& exact) {
  if (!is_on(Technique::kRegions) || !at_.goal.takes_any_optimum() || !(at_.is_root || regions_pay_) ||
      hops_ > kMostHops() || at_.graph.vertices().size() < kLeastGraphForRegions())
    return false;
  const Spending spending(Technique::kRegions, at_.work);
  Clustering best = at_.incumbent.clustering();
  std::vector<Region> sets =
      choose_regions(at_.graph, packing_.ascent(), best, hops_++, at_.random, at_.limits.stop, at_.work);
  if (sets.empty()) return false;
  const auto allowance = static_cast<Work>(kRegionWork() * static_cast<double>(at_.work));
  regions_.emplace(at_.graph, packing_.ascent(), exact, std::move(sets), std::move(best), at_.target(),
                   allowance, at_.board);
  return true;
}

Relaxation::Verdict PackingRelaxation::solve_regions(Work quota, const Team& team) {
  Lineage lineage = at_.lineage();
  lineage.limits = inner_limits();
  at_.work += regions_->advance(quota, team, lineage, at_.statistics);
  if (regions_->has_failed()) regions_.reset();
  if (!regions_) return Verdict::kGoOn;
  if (regions_->is_over() || regions_->take_news())
    at_.work += at_.node->offer(regions_->patched(), at_.random, at_.limits.stop);
  if (!regions_->is_over()) return Verdict::kGoOn;
  const Weight proven = regions_->bound().rounded();
  const Weight wanted = at_.target();
  fixings_ = proven < wanted && is_on(Technique::kReducedCost) ? regions_->fixings(wanted) : Fixings();
  const bool fixes = at_.node->is_worth_fixing(fixings_);
  if (static_cast<double>(wanted - proven) < (1 - kRegionsPay) * (static_cast<double>(wanted) - estimate()))
    edge_between_regions_ = regions_->edge_between();
  if (fixes || at_.is_worth_logging(proven)) {
    regions_->log(at_.proof);
    at_.raise_bound(proven);
  }
  regions_.reset();
  if (!fixes) return Verdict::kGoOn;
  at_.proof.fix_named(wanted, fixings_);
  return Verdict::kFix;
}

// Its work counts with the next round.
void PackingRelaxation::record_bound(const Team& team) {
  const Spending spending(Technique::kPacking, at_.work);
  const ExactBound& exact = packing_.evaluate(team);
  at_.offer_bound(exact.rounded(), exact.packing);
}

bool PackingRelaxation::wants_team() const {
  if (rins_.is_running()) return rins_.wants_team();
  return regions_ ? regions_->wants_team() : packing_.ascent().rows().cell_count() >= kLeastCellsForTeam();
}

Pair PackingRelaxation::branching_edge() {
  regions_pay_ = edge_between_regions_.has_value();
  return edge_between_regions_ ? *edge_between_regions_ : at_.node->branching_edge(&packing_.ascent());
}

WarmStart PackingRelaxation::save() const {
  WarmStart start = packing_.save();
  start.regions_pay = regions_pay_;
  return start;
}

}  // namespace cledit::detail
