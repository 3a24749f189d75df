#include "branching/tree/packing_relaxation.hpp"

#include <algorithm>

#include "branching/nodes/indecision.hpp"
#include "branching/structure.hpp"

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(unsigned, kRoundsPerRounding, 4, 1, 1000,
                 "the rounds of the packing at the root between two roundings");
CLEDIT_PARAMETER(double, kWorkBeforeRins, 5e7, 1, 1e12,
                 "the work of a root before it first shows its fractional solution to rins");
constexpr float kLeastPublished = 0.1F;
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
  ask_for_help(team);
  return Verdict::kGoOn;
}

Relaxation::Verdict PackingRelaxation::improve(Work quota, const Team& team) {
  const Spending spending(regions_ ? Technique::kRegions : Technique::kPacking, at_.work);
  const Verdict verdict = regions_ ? solve_regions(quota, team) : climb(quota, team);
  at_.work += packing_.take_work();
  return verdict;
}

void PackingRelaxation::ask_for_help(const Team& team) const {
  if (at_.is_root && packing_.ascent().rows().cell_count() >= kLeastCellsForTeam()) team.ask_for_help();
}

// Each time that the work of a root has grown by half.
void PackingRelaxation::publish_if_due() {
  if (!at_.is_root || at_.bulletin == nullptr || !is_on(Technique::kRins) ||
      static_cast<double>(at_.work) < kWorkBeforeRins() || 2 * at_.work < 3 * published_at_)
    return;
  const std::vector<Vertex>& names = at_.graph.vertices();
  FractionalSolution point{at_.graph.extract(names), {}, names, at_.graph.representatives()};
  std::vector<Vertex> place(at_.graph.capacity());
  for (Vertex i = 0; i < names.size(); ++i) place[names[i]] = i;
  const Ascent& ascent = packing_.ascent();
  for (std::size_t slot = 0; slot < ascent.slot_count(); ++slot) {
    const auto [u, v, x] = ascent.value(slot);
    if (x > kLeastPublished || ascent.rows().weight(slot) > 0) point.pairs.push_back({place[u], place[v], x});
  }
  published_at_ = at_.work += 3 * (ascent.slot_count() + point.graph.arc_count());
  at_.bulletin->point.publish(std::move(point));
}

Relaxation::Verdict PackingRelaxation::climb(Work quota, const Team& team) {
  using Trend = FractionalPacking::Trend;
  at_.statistics.shared_rounds += team.size > 1 ? 1 : 0;
  const Trend trend = packing_.improve(at_.target(), team, quota);
  ask_for_help(team);
  if (trend == Trend::kInRound || at_.is_stopped()) return Verdict::kGoOn;
  const bool stalled = trend == Trend::kStalled;
  if (stalled || (at_.is_root && packing_.rounds() % kRoundsPerRounding() == 0))
    at_.offer_rounding([&] { return round(); });
  if (trend == Trend::kRising && !packing_.worth_fixing(at_.target())) {
    publish_if_due();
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
  const bool goes_on =
      !stalled || start_regions(exact) || packing_.escalate() ||
      (at_.goal.takes_any_optimum() && is_gap_wide(wanted, estimate()) && packing_.add_semidefinite());
  return goes_on ? Verdict::kGoOn : Verdict::kStalled;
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
  if (!is_on(Technique::kRegions) || !at_.goal.takes_any_optimum() ||
      !at_.incumbent.graph().cluster_limits().is_free() || !(at_.is_root || regions_pay_) ||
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
  // This packing stays while a region has its own.
  lineage.limits.bytes = std::max(packing_.ascent().rows().bytes_left(), at_.limits.bytes / 4);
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

void PackingRelaxation::record_bound(const Team& team) {
  const Spending spending(Technique::kPacking, at_.work);
  const ExactBound& exact = packing_.evaluate(team);
  at_.offer_bound(exact.rounded(), exact.packing);
  at_.work += packing_.take_work();
}

Pair PackingRelaxation::branching_edge() {
  regions_pay_ = edge_between_regions_.has_value();
  return edge_between_regions_ ? *edge_between_regions_ : at_.node->branching_edge(&packing_.ascent());
}

std::optional<Pair> PackingRelaxation::undecided_pair() const {
  if (!packing_.uses_limits()) return std::nullopt;
  return most_undecided_pair(packing_.ascent(), at_.incumbent.clustering());
}

WarmStart PackingRelaxation::save() const {
  WarmStart start = packing_.save();
  start.regions_pay = regions_pay_;
  return start;
}

}  // namespace cledit::detail
