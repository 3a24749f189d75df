#include "branching/bounds/prices/price_bound.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <functional>
#include <numeric>
#include <span>

#include "branching/bounds/prices/branching_edge.hpp"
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
// The rounds over which the progress of prices in the tree is judged.
constexpr unsigned kNodePriceWindow = 3;
// A node branches once the known sets alone keep this share of its gap open.
constexpr double kNodePriceStall = 0.2;
constexpr float kRoundingNoise = 0.1F;
// Heuristic pricing goes on until it raises the prices by less than this share.
constexpr double kHeuristicPricingUntil = 0.004;
// Its searches find their sets early, so they are given up this many times sooner than exact ones.
constexpr Work kHeuristicHaste = 4;
CLEDIT_PARAMETER(unsigned, kFirstSearchWork, 110'000, 1000, 1e8,
                 "the work after which the search for an underpriced set is first given up");
// The checker allows the search from one vertex over a hundred times as much.
constexpr unsigned kMostSearchWork = 220'000'000;
CLEDIT_PARAMETER(double, kHardWork, 1.65e8, 1e6, 1e10,
                 "the work that all hard searches for underpriced sets may take in one round");
// This adds to hard-work for each arc.
constexpr double kHardWorkPerArc = 55;
// Beside a core, one search may take this part of that.
constexpr double kHardSearchesBesideCore = 50;
// Beside a core and in the last round, the price of a hard vertex is raised by this, and then by ever more.
constexpr double kFirstSurcharge = 1;
CLEDIT_PARAMETER(unsigned, kCoreSearchWork, 550'000, 1000, 1e8,
                 "the core holds the vertices whose search for underpriced sets takes more work");
// Hard vertices stay hard if a round with all the work that is allowed leaves this share of them.
constexpr double kStaysHardAbove = 0.75;
// Tolls are sought once new sets explain less than this share of the gap.
constexpr double kTollsWithin = 0.5;

constexpr int kPriceBits = 20;
// These keep every sum of the search within 64 bits.
constexpr Weight kHeaviestPair = Weight{1} << 21;
constexpr Vertex kLargestBulk = 1 << 9;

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
  if (!fits_prices(graph) || graph.cluster_limits().has_count()) return false;
  if (has_small_clusters(graph)) return true;
  const double density = 2 * static_cast<double>(graph.edge_count()) / graph.size() / graph.size();
  return has_local_clusters(graph)
             ? density < kPricesBelowDensity
             : graph.size() <= kSmallGraph && graph.missing() < 0 && density < kWeightedPricesBelowDensity;
}

PriceBound::PriceBound(const Graph& graph, const PriceStart& start, bool at_root, Limits limits,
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
  prices_.uses_limit = graph.cluster_limits().has_size();
  if (!start.prices.empty()) ascent_.load(start, ordered_.order);
}

Work PriceBound::add_solution(const Clustering& clustering) {
  Clustering labels;
  for (const Vertex v : ordered_.order) labels.push_back(clustering[v]);
  ascent_.add_solution(labels);
  return 50 * labels.size();
}

Work PriceBound::improve(Weight target, Work quota, const Team& team) {
  Work work = 0;
  if (!is_in_round_) {
    work += rounds() == 0 ? 40 * ordered_.graph.arc_count() : ascent_.drop_idle();
    if (rounds() > 0 || !at_root_) work += ascent_.climb(team, limits_.stop);
    work += start_pricing(most_search_work_ / (care_ == Care::kHeuristic ? kHeuristicHaste : 1), care_,
                          team.size);
  }
  work += pricing_.advance(quota, team, limits_.stop);
  total_work_ += work;
  if (limits_.stop.reached() || !pricing_.is_over()) return work;
  Work ending = take_raised_prices();
  is_in_round_ = false;
  stalled_ = pricing_.care() == Care::kProve && care_ != Care::kProve;
  if (!stalled_) ending += end_round(static_cast<double>(target - 1), team.size);
  total_work_ += ending;
  return work + ending;
}

Work PriceBound::end_round(double goal, unsigned threads) {
  judge(goal);
  if (care_ == Care::kHeuristic) {
    const bool has_settled =
        rounds() > 2 && estimate() - history_.best() <
                            kHeuristicPricingUntil * (static_cast<double>(edge_weight_) - estimate());
    if (std::exchange(stalled_, false) || has_settled) {
      start_exact_searches();
      history_.forget_levels();
    }
    return 0;
  }
  const Work work =
      stalled_ && !at_root_ ? 0 : spend(Technique::kTolls, [&] { return add_tolls(goal - estimate()); });
  return hard_ > 0 && care_ == Care::kSearch ? work + plan_hard_vertices(threads) : work;
}

// No core can stand in for the searches for small clusters. But those are seldom hard, so surcharges can.
void PriceBound::start_exact_searches() {
  care_ = Care::kSearch;
  if (!has_small_clusters(ordered_.graph)) return;
  care_ = Care::kProve;
  most_search_work_ =
      std::min<Work>(static_cast<Work>(allowance() / kHardSearchesBesideCore), kMostSearchWork);
}

// For the hard vertices of one round.
double PriceBound::allowance() const {
  return patience_ * (kHardWork() + kHardWorkPerArc * static_cast<double>(ordered_.graph.arc_count()));
}

// Hard vertices get more work while the allowance lasts. If they stay hard, they need a core. Without one, a
// last round raises the prices until their searches end.
Work PriceBound::plan_hard_vertices(unsigned threads) {
  if (most_search_work_ < kMostSearchWork &&
      static_cast<double>(2 * most_search_work_ * hard_) < allowance()) {
    most_search_work_ =
        std::min<Work>({static_cast<Work>(allowance()) / hard_, 16 * most_search_work_, kMostSearchWork});
    stalled_ = false;
    return 0;
  }
  stays_hard_ =
      hard_before_ > 0 && static_cast<double>(hard_) > kStaysHardAbove * static_cast<double>(hard_before_);
  stalled_ = stalled_ || is_mostly_hard_;
  if (!stalled_ || is_mostly_hard_) return 0;
  stalled_ = false;
  return start_pricing(std::clamp<Work>(total_work_ / hard_, kFirstSearchWork(), kMostSearchWork),
                       Care::kProve, threads);
}

// Only the last round, which has a care of its own, may take any work.
Work PriceBound::start_pricing(Work most_work, Care care, unsigned threads) {
  ascent_.round_prices(prices_);
  const auto surcharge = static_cast<Weight>(std::ldexp(unit_ * kFirstSurcharge, prices_.shift)) + 1;
  pricing_.start({care, most_work, care == care_ ? static_cast<Work>(2 * allowance()) : kNoQuota, surcharge},
                 threads);
  is_in_round_ = true;
  return 10 * Work{ordered_.graph.size()};
}

// The prices are a bound if all searches of the pass have ended.
Work PriceBound::take_raised_prices() {
  hard_before_ = std::exchange(hard_, pricing_.hard());
  stays_hard_ = false;
  is_mostly_hard_ = pricing_.is_mostly_hard();
  Work work = 0;
  pricing_.for_each_search([&](const SetSearch& search) {
    for (Vertex v = 0; v < ordered_.graph.size(); ++v)
      prices_.of_vertices[v] = std::max(prices_.of_vertices[v], search.prices()[v]);
    for (std::size_t i = 0; i < search.found().size() && ascent_.bytes() < limits_.bytes; ++i)
      ascent_.add_set(search.found()[i]);
    work += 30 * search.found().member_count();
  });
  if (const Wide bound = edge_weight_ - (total_charge() >> prices_.shift);
      pricing_.has_proven() && bound > bound_ &&
      *std::max_element(prices_.of_vertices.begin(), prices_.of_vertices.end()) <= kLargestPrice) {
    bound_ = static_cast<Weight>(bound);
    best_ = prices_;
  }
  return work;
}

std::optional<Vertex> PriceBound::hard_core_size(Work quota, Meter& meter) {
  assert(!is_in_round_);
  if (!is_sampling_) pricing_.start({Care::kSearch, kCoreSearchWork(), 0, 0}, 1);
  const std::optional<Vertex> size = pricing_.sample_hard_end(quota, meter);
  is_sampling_ = !size;
  return size;
}

std::unique_ptr<CorePacking> PriceBound::start_core(Vertex size, const Clustering& solution,
                                                    const CorePacking* earlier) {
  return std::make_unique<CorePacking>(ordered_.graph, size, restricted(solution, ordered_.order), earlier,
                                       limits_, random_.next());
}

void PriceBound::set_core(CorePacking& core, double patience, const Team& team) {
  assert(!is_in_round_);
  care_ = Care::kProve;
  patience_ = patience;
  most_search_work_ =
      std::min<Work>(static_cast<Work>(allowance() / kHardSearchesBesideCore), kMostSearchWork);
  CoreCharges charges = core.charges(prices_.shift, team);
  prices_.core_size = static_cast<Vertex>(charges.floors.size());
  prices_.core_packing = std::make_shared<const Packing>(std::move(charges.packing));
  ascent_.set_floors(charges.floors, prices_.shift);
  history_.clear();
  history_.add(-HUGE_VAL);
  is_mostly_hard_ = stays_hard_ = stalled_ = false;
}

double PriceBound::surcharge_share(Weight target) const {
  if (!pricing_.has_proven()) return HUGE_VAL;
  return std::ldexp(static_cast<double>(pricing_.surcharges()), -prices_.shift) /
         std::max(static_cast<double>(target) - history_.best(), 1.0);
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

// The known sets alone limit how far the bound can rise. In the tree, the prices stall as soon as that
// limit is well short of the goal. The first round of a node has yet to find the sets that its branching
// needs.
void PriceBound::judge(double goal) {
  const double level =
      static_cast<double>(edge_weight_) - std::ldexp(static_cast<double>(total_charge()), -prices_.shift);
  history_.add(level);
  const double gap = std::abs(goal - history_.best());
  const std::size_t window =
      std::max<std::size_t>(at_root_ ? kPriceWindow() : kNodePriceWindow, rounds() / 4);
  stalled_ = history_.is_slow(window, kPriceStallBelow(), goal) ||
             (!at_root_ && rounds() > 1 && goal - estimate() > kNodePriceStall * gap);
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

Pair PriceBound::branching_edge(const Clustering& solution, Meter& meter) const {
  const auto [u, v] = choose_edge_by_prices(ordered_.graph, ascent_, prices_,
                                            restricted(solution, ordered_.order), unit_, meter);
  return {ordered_.order[u], ordered_.order[v]};
}

}  // namespace cledit::detail
