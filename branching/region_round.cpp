#include "branching/region_round.hpp"

#include <algorithm>

#include "branching/incumbent/multilevel.hpp"
#include "branching/nodes/indecision.hpp"
#include "branching/tuning.hpp"

namespace cledit::detail {
namespace {

// Together the regions may fall short of their optima by this share of a unit, which rounding up makes good.
constexpr Weight kToleranceShare = 4;

}  // namespace

std::vector<Region> choose_regions(const WorkingGraph& graph, const Ascent& ascent, const Clustering& best,
                                   int hops, Random& random, const Stop& stop, Work& work) {
  Meter meter(stop);
  std::vector<Region> sets = regions_around_gap(graph, ascent, best, hops, meter);
  work += meter.work();
  if (!sets.empty() || hops > tuning::kFirstHops) return sets;
  const Graph loads = load_graph(graph, ascent);
  Clustering parts = singletons(loads.size());
  work += descend_on_all_levels(loads, parts, random, stop);
  return regions_from_parts(graph, loads, parts);
}

RegionRound::RegionRound(const WorkingGraph& graph, const Ascent& ascent, const ExactBound& bound,
                         std::vector<Region> sets, Clustering best, Work allowance)
    : graph_(graph),
      ascent_(ascent),
      regions_(graph, ascent, bound, std::move(sets)),
      best_(std::move(best)) {
  std::size_t vertices = 1;
  for (const Region& set : regions_.sets()) vertices += set.size();
  allowance_per_vertex_ = allowance / vertices;
}

Work RegionRound::advance(Work quota, const Team& team, const Lineage& lineage,
                          SearchStatistics& statistics) {
  const auto region = static_cast<Vertex>(proofs_.size());
  const Region& set = regions_.sets()[region];
  if (!current_) {
    std::optional<Graph> instance = regions_.instance(region);
    has_failed_ = !instance;
    if (!instance) return set.size();
    const Weight tolerance =
        (Weight{1} << bound().packing.shift) / kToleranceShare / std::ssize(regions_.sets());
    current_.emplace(std::move(*instance), restricted(best_, set), tolerance, regions_.take_start(region),
                     lineage);
  }
  const Work allowance = allowance_per_vertex_ * set.size();
  const Work work = current_->advance(std::min(quota, allowance + 1), team);
  if (!current_->search().stalled() && current_->work() < allowance) return work;
  current_->finish(statistics);
  ++statistics.root.regions;
  regions_.add(std::max<Weight>(current_->search().bound(), 0));
  proofs_.push_back(current_->proof());
  solutions_.push_back(current_->incumbent().clustering());
  current_.reset();
  return work;
}

Fixings RegionRound::fixings(Weight target) const {
  Fixings fixings = find_fixings(graph_, ascent_.rows(), bound(), target);
  for (std::vector<Pair>* pairs : {&fixings.together, &fixings.apart})
    std::erase_if(*pairs,
                  [&](const Pair& pair) { return regions_.index().find(pair.u, pair.v).has_value(); });
  return fixings;
}

std::optional<Pair> RegionRound::edge_between() const {
  const Indecision indecision(ascent_);
  const SetIndex& index = regions_.index();
  std::optional<Pair> best;
  for (const auto [u, v] : graph_.edges()) {
    const bool is_between = !index.sets_of(u).empty() && !index.sets_of(v).empty() && !index.find(u, v);
    if (is_between && (!best || indecision(u, v) > indecision(best->u, best->v))) best = {u, v};
  }
  return best;
}

Clustering RegionRound::patched() const {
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
