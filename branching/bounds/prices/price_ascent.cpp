#include "branching/bounds/prices/price_ascent.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <iterator>
#include <numeric>
#include <utility>

#include "branching/bounds/rows.hpp"
#include "kernel/model/clustering.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(double, kPriceSigma, 1.0, 0.1, 10, "the step size with which the ascent of prices starts");
// In the tree the ascent starts with shorter steps.
constexpr double kNodePriceSigma = 0.5;
// After each climb the step size goes some of the way, on a scale of logarithms, to a multiple of how far the
// prices have moved over how far the multipliers have.
constexpr double kPriceSigmaAdaptation = 0.3;
constexpr double kPriceSigmaPerRatio = 0.8;
constexpr double kLeastPriceSigma = 0.05;
constexpr double kGreatestPriceSigma = 10;
CLEDIT_PARAMETER(int, kPriceCentres, 20, 1, 200,
                 "how often the ascent of prices moves its centre in one round");
constexpr int kPricePasses = 3;
// Only one centre in this many has a pass over all sets. The other passes take the sets with a multiplier.
constexpr int kCentresPerFullPass = 2;
constexpr unsigned kMostIdlePriceRounds = 4;

std::uint64_t hash_of(std::span<const Vertex> set) {
  std::uint64_t sum = 0;
  for (const Vertex v : set) sum += mix(v);
  return sum | 1U;
}

}  // namespace

PriceAscent::PriceAscent(const Graph& graph, double unit)
    : graph_(graph),
      unit_(unit),
      sigma_(kPriceSigma()),
      odd_sets_of_(odd_sets_.transposed(graph.size())),
      centre_(graph.size()),
      levels_(graph.size(), -sigma_) {}

double PriceAscent::cost_of_slot(std::size_t slot) const {
  const std::size_t tolls = slot < graph_.size() ? 1 : odd_sets_[slot - graph_.size()].size() / 2;
  return static_cast<double>(tolls);
}

void PriceAscent::append_slots(std::span<const Vertex> set) {
  scratch_.assign(set.begin(), set.end());
  for (const Vertex v : set) {
    for (const Vertex odd_set : odd_sets_of_[v]) scratch_.push_back(graph_.size() + odd_set);
  }
  std::sort(scratch_.begin() + std::ssize(set), scratch_.end());
  std::size_t kept = set.size();
  for (std::size_t i = kept; i + 1 < scratch_.size(); ++i) {
    if (scratch_[i] == scratch_[i + 1]) scratch_[kept++] = scratch_[i++];
  }
  slots_.add(std::span(scratch_).first(kept));
}

bool PriceAscent::add_set(std::span<const Vertex> set) {
  assert(std::is_sorted(set.begin(), set.end()));
  std::uint32_t& known = known_[hash_of(set)];
  if (known != KeyTable::kAbsent) {
    rows_[known].idle_rounds = 0;
    return false;
  }
  Weight value = 0;
  for (std::size_t i = 1; i < set.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) value = add_weights(value, graph_.weight(set[i], set[j]));
  }
  known = static_cast<std::uint32_t>(rows_.size());
  rows_.push_back({.value = static_cast<double>(value) / unit_ - floor_of(set),
                   .size = static_cast<std::uint32_t>(set.size())});
  append_slots(set);
  return true;
}

void PriceAscent::add_solution(const Clustering& clustering) {
  const bool is_first = rows_.empty();
  const Clusters clusters(clustering);
  for (Vertex cluster = 0; cluster < clusters.count(); ++cluster) {
    if (clusters[cluster].size() < 2 || !add_set(clusters[cluster]) || !is_first) continue;
    rows_.back().multiplier = 1;
    for (const Vertex v : clusters[cluster]) levels_[v] = centre_[v] = rows_.back().value / rows_.back().size;
  }
}

// A set that a branching has made worthless is left out.
void PriceAscent::load(const PriceStart& start, std::span<const Vertex> order) {
  std::vector<Vertex> place(order.size());
  for (Vertex v = 0; v < order.size(); ++v) place[order[v]] = v;
  const PriceStart own = start.renamed(place, graph_.size());
  sigma_ = kNodePriceSigma;
  for (Vertex v = 0; v < graph_.size(); ++v) centre_[v] = own.prices[v] / unit_;
  add_odd_sets(own.odd_sets);
  for (std::size_t i = 0; i < own.tolls.size(); ++i) {
    centre_[graph_.size() + i] = own.tolls[i] / unit_;
    for (const Vertex v : own.odd_sets[i]) centre_[v] = std::max(centre_[v] - own.tolls[i] / unit_ / 2, 0.0);
  }
  for (std::size_t slot = 0; slot < levels_.size(); ++slot)
    levels_[slot] = centre_[slot] - sigma_ * cost_of_slot(slot);
  for (std::size_t i = 0; i < own.sets.size(); ++i) {
    if (own.sets[i].size() < 2 || !add_set(own.sets[i]) || rows_.back().value <= 0) continue;
    rows_.back().multiplier = own.shares[i];
    for (const Vertex slot : slots_[rows_.size() - 1]) levels_[slot] += sigma_ * own.shares[i];
  }
}

PriceStart PriceAscent::save(std::span<const Vertex> order) const {
  PriceStart start;
  for (Vertex v = 0; v < graph_.size(); ++v) {
    double price = centre_[v] + floor_of({&v, 1});
    for (const Vertex odd_set : odd_sets_of_[v]) price += centre_[graph_.size() + odd_set] / 2;
    start.prices.push_back(unit_ * price);
  }
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    if (rows_[i].value <= 0) continue;
    start.sets.add(set(i));
    start.shares.push_back(rows_[i].multiplier);
  }
  for (std::size_t i = 0; i < odd_sets_.size(); ++i) {
    if (centre_[graph_.size() + i] <= 0) continue;
    start.odd_sets.add(odd_sets_[i]);
    start.tolls.push_back(unit_ * centre_[graph_.size() + i]);
  }
  return start.renamed(order, graph_.size());
}

// Rows are kept by their first vertex, so that a pass walks through memory.
void PriceAscent::rebuild(const std::function<bool(const Row&)>& is_kept) {
  const SetList slots = std::exchange(slots_, {});
  const std::vector<Row> rows = std::exchange(rows_, {});
  SetList firsts;
  for (std::size_t i = 0; i < rows.size(); ++i) firsts.add(slots[i].first(is_kept(rows[i]) ? 1 : 0));
  const SetList by_first = firsts.transposed(graph_.size());
  known_.clear();
  for (Vertex v = 0; v < graph_.size(); ++v) {
    for (const Vertex i : by_first[v]) {
      known_[hash_of(slots[i].first(rows[i].size))] = static_cast<std::uint32_t>(rows_.size());
      rows_.push_back(rows[i]);
      append_slots(slots[i].first(rows[i].size));
    }
  }
}

void PriceAscent::add_odd_sets(const SetList& odd_sets) {
  const std::size_t first_new = levels_.size();
  for (std::size_t i = 0; i < odd_sets.size(); ++i) {
    odd_sets_.add(odd_sets[i]);
    centre_.push_back(0);
    idle_tolls_.push_back(0);
    levels_.push_back(-sigma_ * cost_of_slot(levels_.size()));
  }
  odd_sets_of_ = odd_sets_.transposed(graph_.size());
  rebuild([](const Row&) { return true; });
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    for (const Vertex slot : slots_[i]) levels_[slot] += slot >= first_new ? sigma_ * rows_[i].multiplier : 0;
  }
}

double PriceAscent::floor_of(std::span<const Vertex> set) const {
  Weight sum = 0;
  for (const Vertex v : set.first(floors_.empty() ? 0 : set.size())) sum += floors_[v];
  return floor_unit_ * static_cast<double>(sum);
}

void PriceAscent::set_floors(std::span<const Weight> floors, int shift) {
  for (std::size_t i = 0; i < rows_.size(); ++i) rows_[i].value += floor_of(set(i));
  floors_.resize(graph_.size());
  floor_unit_ = 1 / std::ldexp(unit_, shift);
  for (std::size_t v = 0, first = floors_.size() - floors.size(); v < floors_.size(); ++v) {
    const Weight floor = v < first ? 0 : floors[v - first];
    const Weight rise = floor - std::exchange(floors_[v], floor);
    const double fall = std::min(floor_unit_ * static_cast<double>(rise), centre_[v]);
    centre_[v] -= fall;
    levels_[v] -= fall;
  }
  for (std::size_t i = 0; i < rows_.size(); ++i) rows_[i].value -= floor_of(set(i));
}

// The rows have to be rebuilt after this.
void PriceAscent::drop_idle_tolls() {
  const SetList odd_sets = std::exchange(odd_sets_, {});
  for (std::size_t i = 0; i < odd_sets.size(); ++i) {
    const std::size_t from = graph_.size() + i;
    const std::size_t to = graph_.size() + odd_sets_.size();
    const unsigned idle_rounds = centre_[from] > 0 ? 0 : idle_tolls_[i] + 1;
    if (idle_rounds > kMostIdlePriceRounds) continue;
    idle_tolls_[odd_sets_.size()] = idle_rounds;
    levels_[to] = levels_[from];
    centre_[to] = centre_[from];
    odd_sets_.add(odd_sets[i]);
  }
  idle_tolls_.resize(odd_sets_.size());
  levels_.resize(graph_.size() + odd_sets_.size());
  centre_.resize(levels_.size());
  odd_sets_of_ = odd_sets_.transposed(graph_.size());
}

Work PriceAscent::drop_idle() {
  drop_idle_tolls();
  const auto is_kept = [](const Row& row) { return row.idle_rounds <= kMostIdlePriceRounds; };
  for (Row& row : rows_) row.idle_rounds = row.multiplier > 0 ? 0 : row.idle_rounds + 1;
  rebuild(is_kept);
  return 100 * rows_.size() + 5 * std::size_t{graph_.size()};
}

void PriceAscent::make_pass(std::span<const std::uint32_t> rows) {
  for (const std::uint32_t i : rows) {
    const std::span<const Vertex> slots = slots_[i];
    Row& row = rows_[i];
    double shortfall = row.value;
    for (const Vertex slot : slots) shortfall -= std::max(levels_[slot], 0.0);
    const double push = std::max(shortfall / static_cast<double>(slots.size()), -sigma_ * row.multiplier);
    if (push == 0) continue;
    row.multiplier = std::max(0.0, row.multiplier + push / sigma_);
    for (const Vertex slot : slots) levels_[slot] += push;
  }
}

void PriceAscent::recentre(Share share) {
  for (std::size_t slot = levels_.size() * share.index / share.count;
       slot < levels_.size() * (share.index + 1) / share.count; ++slot) {
    const double price = std::max(levels_[slot], 0.0);
    levels_[slot] = price + levels_[slot] - std::exchange(centre_[slot], price);
  }
}

// Each thread has a range of the vertices. The rows that lie in no one range are stepped afterwards. A row
// that is overpriced and has no multiplier is looked at only once for each few centres.
Work PriceAscent::climb(const Team& team, const Stop& stop) {
  const auto range_of = [&](Vertex slot) {
    return std::size_t{slot < graph_.size() ? slot : odd_sets_[slot - graph_.size()][0]} * team.size /
           graph_.size();
  };
  std::vector<std::vector<std::uint32_t>> all(team.size + 1);
  for (std::uint32_t i = 0; i < rows_.size(); ++i) {
    const std::size_t range = range_of(slots_[i][0]);
    const bool is_inside =
        team.size == 1 ||
        std::all_of(slots_[i].begin(), slots_[i].end(), [&](Vertex slot) { return range_of(slot) == range; });
    all[is_inside ? range : team.size].push_back(i);
  }
  std::vector<std::vector<std::uint32_t>> active(all.size());
  std::vector<double> price_sums(levels_.size());
  const std::vector<double> prices_before = centre_;
  for (Row& row : rows_) row.before = row.multiplier;
  Work work = 0;
  int centres = 0;
  for (; centres == 0 || (centres < kPriceCentres() && !stop.reached()); ++centres) {
    team.run([&](Share share) { recentre(share); });
    for (int pass = 0; pass < kPricePasses; ++pass) {
      const bool takes_all = pass == 0 && centres % kCentresPerFullPass == 0;
      const auto pass_over_part = [&](std::size_t part) {
        make_pass(takes_all ? all[part] : active[part]);
        if (!takes_all) return;
        active[part].clear();
        std::copy_if(all[part].begin(), all[part].end(), std::back_inserter(active[part]),
                     [&](std::uint32_t i) { return rows_[i].multiplier > 0 || rows_[i].sum > 0; });
      };
      team.run([&](Share share) { pass_over_part(share.index); });
      pass_over_part(team.size);
      for (const auto& part : takes_all ? all : active)
        work += part.size() * (8 + 3 * slots_.member_count() / (rows_.size() + 1));
    }
    for (const std::vector<std::uint32_t>& part : active) {
      for (const std::uint32_t i : part) rows_[i].sum += rows_[i].multiplier;
    }
    for (std::size_t slot = 0; slot < levels_.size(); ++slot)
      price_sums[slot] += std::max(levels_[slot], 0.0);
    work += 2 * levels_.size();
  }
  restart_from_mean(price_sums, centres, prices_before);
  return work + 2 * slots_.member_count();
}

// Prices and multipliers circle their optimum, so their mean is nearer to it. Long steps move the prices
// faster and short steps the multipliers, so the step size favours whichever has further to go. Both ideas
// are from Applegate et al. (2021).
void PriceAscent::restart_from_mean(std::span<const double> price_sums, int count,
                                    std::span<const double> prices_before) {
  double prices_moved = 1e-30;  // These two are squared distances.
  double multipliers_moved = 1e-30;
  for (std::size_t slot = 0; slot < levels_.size(); ++slot) {
    centre_[slot] = price_sums[slot] / count;
    prices_moved += (centre_[slot] - prices_before[slot]) * (centre_[slot] - prices_before[slot]);
  }
  for (Row& row : rows_) {
    row.multiplier = std::exchange(row.sum, 0) / count;
    multipliers_moved += (row.multiplier - row.before) * (row.multiplier - row.before);
  }
  const double balanced = kPriceSigmaPerRatio * std::sqrt(prices_moved / multipliers_moved);
  sigma_ = std::clamp(sigma_ * std::pow(balanced / sigma_, kPriceSigmaAdaptation), kLeastPriceSigma,
                      kGreatestPriceSigma);
  for (std::size_t slot = 0; slot < levels_.size(); ++slot)
    levels_[slot] = centre_[slot] - sigma_ * cost_of_slot(slot);
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    for (const Vertex slot : slots_[i]) levels_[slot] += sigma_ * rows_[i].multiplier;
  }
}

double PriceAscent::total() const {
  double sum = floor_unit_ * static_cast<double>(std::accumulate(floors_.begin(), floors_.end(), Wide{0}));
  for (std::size_t slot = 0; slot < levels_.size(); ++slot) sum += cost_of_slot(slot) * centre_[slot];
  return unit_ * sum;
}

void PriceAscent::round_prices(Prices& prices) const {
  const double scale = std::ldexp(unit_, prices.shift);
  const auto rounded = [&](std::size_t slot) {
    return static_cast<Weight>(std::ceil(std::clamp(scale * centre_[slot], 0.0, 0x1p48)));
  };
  prices.of_vertices.resize(graph_.size());
  for (Vertex v = 0; v < graph_.size(); ++v)
    prices.of_vertices[v] = rounded(v) + (floors_.empty() ? 0 : floors_[v]);
  prices.odd_sets = {};
  prices.tolls.clear();
  for (std::size_t i = 0; i < odd_sets_.size(); ++i) {
    if (rounded(graph_.size() + i) == 0) continue;
    prices.odd_sets.add(odd_sets_[i]);
    prices.tolls.push_back(rounded(graph_.size() + i));
  }
}

}  // namespace cledit::detail
