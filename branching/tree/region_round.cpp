#include "branching/tree/region_round.hpp"

#include <algorithm>
#include <chrono>

#include <cassert>
#include "branching/incumbent/multilevel.hpp"
#include "branching/nodes/indecision.hpp"
#include "kernel/model/unions.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

// A smaller region is solved in about the time that it takes to hand it to another thread.
constexpr unsigned kLeastPostedRegion = 25;

CLEDIT_PARAMETER(double, kRegionOvertime, 2.5, 0, 100,
                 "the largest region may take this multiple of region-work while it holds the gap");

// Together the regions may fall short of their optima by this share of a unit, which rounding up makes good.
constexpr Weight kToleranceShare = 2;
constexpr Work kWorkPerMillisecond = 500'000;

}  // namespace

std::vector<Region> choose_regions(const WorkingGraph& graph, const Ascent& ascent, const Clustering& best,
                                   int hops, Random& random, const Stop& stop, Work& work) {
  Meter meter(stop);
  std::vector<Region> sets = regions_around_gap(graph, ascent, best, hops, meter);
  work += meter.work();
  if (sets.empty() && hops <= kFirstHops) {
    const Graph loads = load_graph(graph, ascent);
    Clustering parts = singletons(loads.size());
    work += descend_on_all_levels(loads, parts, random, stop);
    sets = regions_from_parts(graph, loads, parts);
  }
  const auto is_smaller = [](const Region& a, const Region& b) { return a.size() < b.size(); };
  if (!sets.empty()) std::swap(*std::max_element(sets.begin(), sets.end(), is_smaller), sets.back());
  return sets;
}

RegionRound::RegionRound(const WorkingGraph& graph, const Ascent& ascent, const ExactBound& bound,
                         std::vector<Region> sets, Clustering best, Weight target, Work allowance,
                         RegionBoard* board)
    : graph_(graph),
      ascent_(ascent),
      regions_(graph, ascent, bound, std::move(sets)),
      best_(std::move(best)),
      target_(target),
      allowance_(allowance),
      board_(board),
      proofs_(regions_.sets().size()),
      solutions_(proofs_.size()) {
  for (const Region& set : regions_.sets()) vertices_ += set.size();
}

Work RegionRound::advance(Work quota, const Team& team, const Lineage& lineage,
                          SearchStatistics& statistics) {
  if (!current_) return next_ < proofs_.size() ? start_next(lineage) : collect(lineage, statistics);
  // Whether the last region deserves overtime is known once the others are in.
  if (is_in_overtime() && !posted_.empty()) return collect(lineage, statistics);
  const Work work = current_->advance(std::min(quota, allowance_of(next_ - 1) + 1),
                                      is_at_last() && posted_.empty() ? team : Team());
  if (!current_->search().stalled() && (!has_used_allowance() || (is_at_last() && deserves_overtime())))
    return work;
  take(next_ - 1, conclude_region(*current_), statistics);
  current_.reset();
  return work;
}

// If the last region holds most of the gap, wider regions or a tree on the whole graph would have the same to
// do, and more.
bool RegionRound::deserves_overtime() const {
  const Weight cost = current_->incumbent().cost();
  const Wide elsewhere = (Wide{target_} << bound().packing.shift) - bound().scaled - cost;
  return !posted_.empty() ||
         (elsewhere < cost - current_->search().bound() &&
          static_cast<double>(current_->work()) < kRegionOvertime() * static_cast<double>(allowance_));
}

bool RegionRound::take_news() {
  if (!is_in_overtime() || !posted_.empty() || current_->incumbent().cost() >= reported_cost_) return false;
  reported_cost_ = current_->incumbent().cost();
  solutions_.back() = current_->incumbent().clustering();
  return true;
}

// The last one is not worth posting, since this thread would only wait for it.
Work RegionRound::start_next(const Lineage& lineage) {
  const Vertex region = next_++;
  const Region& set = regions_.sets()[region];
  std::optional<Graph> instance = regions_.instance(region);
  has_failed_ = !instance;
  if (!instance) return set.size();
  const Weight tolerance = (Weight{1} << bound().packing.shift) / kToleranceShare * std::ssize(set) /
                           static_cast<Weight>(vertices_);
  if (board_ != nullptr && next_ < proofs_.size() && set.size() >= kLeastPostedRegion && board_->has_room()) {
    posted_.emplace_back(region, board_->post({std::move(*instance), restricted(best_, set), tolerance,
                                               regions_.take_start(region), lineage.form, lineage.is_root,
                                               allowance_of(region)}));
  } else {
    current_.emplace(std::move(*instance), restricted(best_, set), tolerance, regions_.take_start(region),
                     lineage);
  }
  return 0;
}

// While it waits, it solves what nobody has taken. The waiting counts as work, so that the search comes back
// to its caller.
Work RegionRound::collect(const Lineage& lineage, SearchStatistics& statistics) {
  if (std::optional<RegionBoard::Notice> notice = board_->take()) {
    SolvedRegion solved = solve_region(std::move(notice->task), lineage.limits, lineage.random.next(),
                                       lineage.proof, lineage.start_search);
    const Work work = solved.work;
    notice->result.set_value(std::move(solved));
    return work;
  }
  auto& [region, answer] = posted_.back();
  if (answer.wait_for(std::chrono::milliseconds(1)) != std::future_status::ready) return kWorkPerMillisecond;
  try {
    take(region, answer.get(), statistics);
  } catch (const std::future_error&) {
    has_failed_ = true;  // Whoever took it has failed, and reports that.
  }
  posted_.pop_back();
  return 0;
}

void RegionRound::take(Vertex region, SolvedRegion solved, SearchStatistics& statistics) {
  statistics += solved.statistics;
  regions_.add(solved.bound);
  proofs_[region] = solved.proof;
  solutions_[region] = std::move(solved.clustering);
}

Fixings RegionRound::fixings(Weight target) const {
  assert(is_over());
  Fixings fixings = find_fixings(graph_, ascent_.rows(), bound(), target);
  for (std::vector<Pair>* pairs : {&fixings.together, &fixings.apart})
    std::erase_if(*pairs,
                  [&](const Pair& pair) { return regions_.index().find(pair.u, pair.v).has_value(); });
  return fixings;
}

std::optional<Pair> RegionRound::edge_between() const {
  const Indecision indecision(ascent_, best_);
  const SetIndex& index = regions_.index();
  std::optional<Pair> best;
  for (const auto [u, v] : graph_.edges()) {
    const bool is_between = !index.sets_of(u).empty() && !index.sets_of(v).empty() && !index.find(u, v);
    if (is_between && (!best || indecision(u, v) > indecision(best->u, best->v))) best = {u, v};
  }
  return best;
}

Clustering RegionRound::patched() const {
  assert(!solutions_.back().empty() && posted_.empty());
  const SetIndex& index = regions_.index();
  Unions unions(graph_.capacity());
  for (const auto [u, v] : graph_.edges()) {
    const std::optional<Vertex> region = index.find(u, v);
    const bool is_together = region ? solutions_[*region][index.position(*region, u)] ==
                                          solutions_[*region][index.position(*region, v)]
                                    : best_[u] == best_[v];
    if (is_together) unions.join(u, v);
  }
  return unions.clustering();
}

}  // namespace cledit::detail
