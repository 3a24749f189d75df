#include "branching/bounds/prices/price_bound.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>
#include <span>

#include <cassert>
#include "branching/bounds/prices/odd_sets.hpp"
#include "branching/bounds/prices/price_ascent.hpp"
#include "branching/bounds/rows.hpp"
#include "branching/structure.hpp"
#include "kernel/model/clustering.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

// Prices suit a graph with fewer edges than this share of all pairs. Heavy edges make larger clusters, and so
// longer searches.
constexpr double kPricesBelowDensity = 0.45;
constexpr double kWeightedPricesBelowDensity = 0.2;
CLEDIT_PARAMETER(double, kPriceStallBelow, 0.05, 0.001, 1,
                 "prices have stalled when a window of rounds closes this share of their gap");
CLEDIT_PARAMETER(unsigned, kPriceWindow, 8, 1, 100,
                 "the rounds over which the progress of prices at the root is judged");
// The rounds over which the progress of prices below the root is judged.
constexpr unsigned kNodePriceWindow = 3;
// A node branches once the known sets alone keep this share of its gap open.
constexpr double kNodePriceStall = 0.2;
constexpr float kRoundingNoise = 0.1F;
// Heuristic pricing goes on until it raises the prices by less than this share.
constexpr double kHeuristicPricingUntil = 0.004;
CLEDIT_PARAMETER(unsigned, kFirstSearchWork, 200'000, 1000, 1e8,
                 "the work after which the search for an underpriced set is first given up");
// The checker allows a vertex over a hundred times as much.
constexpr unsigned kMostSearchWork = 400'000'000;
CLEDIT_PARAMETER(double, kHardWork, 3e8, 1e6, 1e10,
                 "the work that all hard searches for underpriced sets may take in one round");
// This adds to hard-work for each arc.
constexpr double kHardWorkPerArc = 100.0;
CLEDIT_PARAMETER(double, kMostHardShare, 0.15, 0, 1,
                 "prices need a core once the hard vertices have this share of the pairs");
// In the last round, the price of a hard vertex is raised by this, and then by ever more.
constexpr double kFirstSurcharge = 0.5;
CLEDIT_PARAMETER(unsigned, kCoreSearchWork, 1'000'000, 1000, 1e8,
                 "the core holds the vertices whose search for underpriced sets takes more work");
// The core ends where this many sampled vertices in a row are easy.
constexpr unsigned kEasyBeyondCore = 8;
// Tolls are sought once new sets explain less than this share of the gap.
constexpr double kTollsWithin = 0.5;

constexpr int kPriceBits = 20;
// These keep every sum of the search within 64 bits.
constexpr Weight kHeaviestPair = Weight{1} << 21;
constexpr Vertex kLargestBulk = 1 << 9;
constexpr Vertex kVerticesPerTurn = 64;

}  // namespace

bool fits_prices(const Graph& graph) {
  bool fits = graph.missing() != kForbidden && graph.arc_count() > 0;
  Vertex bulk = 1;
  for (Vertex v = 0; v < graph.size(); ++v) bulk = std::max(bulk, graph.bulk(v));
  graph.for_each_pair([&](Vertex, Vertex, Weight weight) {
    fits = fits && (weight == kForbidden || std::abs(weight) <= kHeaviestPair);
  });
  return fits && bulk <= kLargestBulk && -graph.missing() <= kHeaviestPair / bulk / bulk;
}

bool suits_prices(const Graph& graph) {
  if (!fits_prices(graph)) return false;
  const double density = 2 * static_cast<double>(graph.edge_count()) / graph.size() / graph.size();
  return has_local_clusters(graph)
             ? density < kPricesBelowDensity
             : graph.size() <= kSmallGraph && graph.missing() < 0 && density < kWeightedPricesBelowDensity;
}

PriceBound::PriceBound(const Graph& graph, const PriceStart& start, bool at_root, Ascent::Limits limits,
                       std::uint64_t seed)
    : at_root_(at_root),
      limits_(std::move(limits)),
      random_(seed),
      ordered_(graph),
      unit_(typical_weight(graph)),
      ascent_(ordered_.graph, unit_),
      care_(at_root ? Care::kHeuristic : Care::kSearch),
      most_search_work_(at_root ? kFirstSearchWork() : kMostSearchWork) {
  assert(fits_prices(graph));
  graph.for_each_pair([&](Vertex, Vertex, Weight weight) { edge_weight_ += cost_apart(weight); });
  prices_.shift = std::max(0, kPriceBits - std::ilogb(unit_));
  prices_.order = ordered_.order;
  if (!start.prices.empty()) ascent_.load(start, ordered_.order);
}

Work PriceBound::add_solution(const Clustering& clustering) {
  Clustering labels;
  for (const Vertex v : ordered_.order) labels.push_back(clustering[v]);
  ascent_.add_solution(labels);
  return 50 * labels.size();
}

Work PriceBound::improve(Weight target, const Team& team) {
  Work work = rounds() == 0 ? 40 * ordered_.graph.arc_count() : ascent_.drop_idle();
  if (rounds() > 0 || !at_root_) work += ascent_.climb(team, limits_.stop);
  work += search_sets(most_search_work_, care_, team);
  if (limits_.stop.reached()) return work;
  const auto goal = static_cast<double>(target - 1);
  total_work_ += work;
  judge(goal);
  if (care_ == Care::kHeuristic) {
    const bool has_settled =
        rounds() > 2 && estimate() - history_.best() <
                            kHeuristicPricingUntil * (static_cast<double>(edge_weight_) - estimate());
    if (std::exchange(stalled_, false) || has_settled) {
      care_ = Care::kSearch;
      history_.forget_levels();
    }
    return work;
  }
  if (at_root_ && !stalled_) work += spend(Technique::kTolls, [&] { return add_tolls(goal - estimate()); });
  if (hard_ > 0) work += plan_hard_vertices(team);
  return work;
}

// For the hard vertices of one round.
double PriceBound::allowance() const {
  return kHardWork() + kHardWorkPerArc * static_cast<double>(ordered_.graph.arc_count());
}

// A few hard vertices get more time. For many, a last round raises the prices until their searches end.
Work PriceBound::plan_hard_vertices(const Team& team) {
  if (most_search_work_ < kMostSearchWork &&
      static_cast<double>(2 * most_search_work_ * hard_) < allowance()) {
    most_search_work_ =
        std::min<Work>({static_cast<Work>(allowance()) / hard_, 16 * most_search_work_, kMostSearchWork});
    stalled_ = false;
    return 0;
  }
  stalled_ = stalled_ || is_mostly_hard_;
  if (!stalled_ || is_mostly_hard_) return 0;

  return search_sets(std::clamp<Work>(total_work_ / hard_, kFirstSearchWork(), kMostSearchWork), Care::kProve,
                     team);
}

// The searches go from the last vertex to the first, so that each sees the later prices as raised. Those that
// another thread raises meanwhile are only higher than it thinks.
Work PriceBound::search_sets(Work most_work, Care care, const Team& team) {
  if (limits_.stop.reached()) return 0;
  ascent_.round_prices(prices_);
  const Vertex size = ordered_.graph.size();
  const SetList odd_sets_of = prices_.odd_sets.transposed(size);
  const auto first_step = static_cast<Weight>(std::ldexp(unit_ * kFirstSurcharge, prices_.shift)) + 1;
  const auto most_hard_arcs =
      static_cast<std::size_t>(kMostHardShare() * static_cast<double>(ordered_.graph.arc_count()) / 2);
  searches_.resize(team.size);
  std::atomic<Work> work = 10 * std::size_t{size};
  std::atomic<std::size_t> hard = 0;
  std::atomic<std::size_t> hard_arcs = 0;
  std::atomic<Work> hard_work = 0;
  const auto is_mostly_hard = [&] {
    return hard_arcs > most_hard_arcs || static_cast<double>(hard_work) > 2 * allowance();
  };
  team.run([&](Share share) {
    SetSearch& search = searches_[share.index];
    search.start(ordered_, prices_, odd_sets_of);
    Meter meter(limits_.stop);
    for (Vertex v = size - prices_.core_size; v-- > 0 && !meter.stopped() && !is_mostly_hard();) {
      if (v / kVerticesPerTurn % share.count != share.index) continue;
      if (care == Care::kHeuristic) {
        search.settle_heuristically(v, most_work, meter);
        continue;
      }
      const Work before = meter.work();
      bool is_settled = search.settle(v, most_work, meter);
      for (Weight step = first_step; care == Care::kProve && !is_settled && !meter.stopped();
           step += step / 2) {
        search.raise(v, step);
        is_settled = search.settle(v, most_work, meter);
      }
      if (is_settled) continue;
      ++hard;
      hard_work += meter.work() - before;
      hard_arcs += ordered_.later_count[v];
    }
    work += meter.work();
  });
  if (limits_.stop.reached()) return work;
  hard_ = hard;
  is_mostly_hard_ = is_mostly_hard();
  for (const SetSearch& search : searches_) {
    for (Vertex v = 0; v < size; ++v)
      prices_.of_vertices[v] = std::max(prices_.of_vertices[v], search.prices()[v]);
    for (std::size_t i = 0; i < search.found().size() && ascent_.bytes() < limits_.bytes; ++i)
      ascent_.add_set(search.found()[i]);
    work += 30 * search.found().member_count();
  }
  if (const Wide bound = edge_weight_ - (total_charge() >> prices_.shift);
      care != Care::kHeuristic && hard_ == 0 && bound > bound_ &&
      *std::max_element(prices_.of_vertices.begin(), prices_.of_vertices.end()) <= kLargestPrice) {
    bound_ = static_cast<Weight>(bound);
    best_ = prices_;
  }
  return work;
}

// Vertices grow easier towards the start of the order. The core ends where a few in a row are easy.
Vertex PriceBound::hard_core_size(Meter& meter) const {
  const Vertex size = ordered_.graph.size();
  const SetList odd_sets_of = prices_.odd_sets.transposed(size);
  SetSearch search;
  search.start(ordered_, prices_, odd_sets_of);
  Vertex core = 1;
  for (Vertex place = 1, easy = 0; place <= size && !meter.stopped(); place += 1 + place / 128) {
    easy = search.settle(size - place, kCoreSearchWork(), meter) ? easy + 1 : 0;
    if (easy == 0) core = place;
    if (core > 1 && easy > kEasyBeyondCore) break;
  }
  return core;
}

std::unique_ptr<CorePacking> PriceBound::start_core(Vertex size, const Clustering& solution) {
  return std::make_unique<CorePacking>(ordered_.graph, size, restricted(solution, ordered_.order), limits_,
                                       random_.next());
}

void PriceBound::set_core(CorePacking& core) {
  CoreCharges charges = core.charges(prices_.shift);
  prices_.core_size = static_cast<Vertex>(charges.floors.size());
  prices_.core_packing = std::make_shared<const Packing>(std::move(charges.packing));
  ascent_.set_floors(charges.floors, prices_.shift);
  history_.clear();
  history_.add(-HUGE_VAL);
  is_mostly_hard_ = stalled_ = false;
}

Wide PriceBound::total_charge() const {
  Wide total = std::accumulate(prices_.of_vertices.begin(), prices_.of_vertices.end(), Wide{0});
  for (std::size_t i = 0; i < prices_.tolls.size(); ++i)
    total += Wide{prices_.tolls[i]} * (prices_.odd_sets[i].size() / 2);
  return total;
}

// Tolls are of use once new sets no longer explain the gap.
Work PriceBound::add_tolls(double gap) {
  if (!is_exact() || gap < 0 || estimate() - history_.best() > kTollsWithin * (gap + 1)) return 0;
  Meter meter(limits_.stop);
  const SetList odd_sets = find_odd_sets(ascent_, ordered_.graph.size(), random_, meter);
  if (odd_sets.size() > 0) ascent_.add_odd_sets(odd_sets);
  return meter.work() + 50 * ascent_.set_count();
}

// The known sets alone limit how far the bound can rise. Below the root, a limit short of the goal ends it.
void PriceBound::judge(double goal) {
  const double level =
      static_cast<double>(edge_weight_) - std::ldexp(static_cast<double>(total_charge()), -prices_.shift);
  history_.add(level);
  const double gap = std::abs(goal - history_.best());
  const std::size_t window =
      std::max<std::size_t>(at_root_ ? kPriceWindow() : kNodePriceWindow, rounds() / 4);
  stalled_ = history_.is_slow(window, kPriceStallBelow(), goal) ||
             (!at_root_ && goal - estimate() > kNodePriceStall * gap);
}

Clustering PriceBound::round() {
  std::vector<std::pair<float, std::uint32_t>> by_share;
  for (std::uint32_t i = 0; i < ascent_.set_count(); ++i) {
    if (ascent_.share(i) > kLeastShare)
      by_share.emplace_back(ascent_.share(i) + kRoundingNoise * static_cast<float>(random_.unit()), i);
  }
  std::sort(by_share.begin(), by_share.end(), std::greater());
  Clustering labels = singletons(ordered_.graph.size());
  std::vector<char> is_taken(labels.size());
  for (const auto& [share, i] : by_share) {
    const std::span<const Vertex> set = ascent_.set(i);
    if (std::any_of(set.begin(), set.end(), [&](Vertex v) { return is_taken[v] != 0; })) continue;
    for (const Vertex v : set) {
      is_taken[v] = 1;
      labels[ordered_.order[v]] = ordered_.order[set[0]];
    }
  }
  return labels;
}

Pair PriceBound::most_undecided_edge() const {
  std::map<std::pair<Vertex, Vertex>, float> together;
  for (std::size_t i = 0; i < ascent_.set_count(); ++i) {
    for (const Vertex u :
         ascent_.set(i).first(ascent_.share(i) > kNegligibleMultiplier ? ascent_.set(i).size() : 0)) {
      for (const Vertex v : ascent_.set(i)) together[{u, v}] += ascent_.share(i);
    }
  }
  Pair best{};
  double best_score = -HUGE_VAL;
  ordered_.graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    if (weight <= 0) return;
    const double x = together[{u, v}];
    const double score = std::min(x, 1 - x);
    if (score <= best_score) return;
    best = {ordered_.order[u], ordered_.order[v]};
    best_score = score;
  });
  return best;
}

}  // namespace cledit::detail
