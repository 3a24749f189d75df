#include "branching/bounds/ascent.hpp"

#include <cmath>
#include <cstdlib>
#include <cstring>

#include "branching/incumbent/annealer.hpp"
#include "branching/tuning.hpp"
#include "kernel/support/vectorized.hpp"

namespace cledit::detail {
namespace {

constexpr int kMultiplierBits = 22;
constexpr std::size_t kMostCells = std::size_t{1} << 30;
constexpr double kLargestMultiplier = 0x1p62;

std::uint32_t hash_of(std::span<const Term> terms) {
  std::uint64_t sum = 0;
  for (const Term& term : terms)
    sum += mix(std::uint64_t{term.vertex} * 16 + static_cast<std::uint64_t>(term.entry + 8));
  return static_cast<std::uint32_t>(sum) | 1U;
}

CLEDIT_VECTORIZED void move_centre(std::span<float> levels, std::span<float> centre, float sigma_ratio) {
#pragma omp simd
  for (std::size_t at = 0; at < levels.size(); ++at) {
    const float z = levels[at];
    const float above = z > 0 ? z : 0;
    const float x = above < 1 ? above : 1;
    levels[at] = x + sigma_ratio * (z - centre[at]);
    centre[at] = x;
  }
}

CLEDIT_VECTORIZED void average_slots(std::span<const float> levels, std::span<const float> centre,
                                     float sigma, float rate, std::span<float> mean_reduced,
                                     std::span<float> mean_point) {
  const float inverse = 1 / sigma;
#pragma omp simd
  for (std::size_t at = 0; at < levels.size(); ++at) {
    mean_reduced[at] += rate * ((levels[at] - centre[at]) * inverse - mean_reduced[at]);
    const float above = levels[at] > 0 ? levels[at] : 0;
    mean_point[at] += rate * ((above < 1 ? above : 1) - mean_point[at]);
  }
}

CLEDIT_VECTORIZED double sum_positive(std::span<const float> values) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t at = 0; at < values.size(); ++at) sum += values[at] > 0 ? values[at] : 0;
  return sum;
}

CLEDIT_VECTORIZED void add_scaled(std::span<float> sum, float own, std::span<const float> other,
                                  float others) {
#pragma omp simd
  for (std::size_t at = 0; at < sum.size(); ++at) sum[at] = own * sum[at] + others * other[at];
}

std::span<float> part(std::vector<float>& values, Share share) {
  return {values.data() + values.size() * share.index / share.count,
          values.data() + values.size() * (share.index + 1) / share.count};
}

// Merged vertices add their entries.
void rename_terms(std::span<const Term> terms, std::span<const Vertex> image, std::vector<Term>& renamed) {
  renamed.clear();
  for (const Term& term : terms) {
    const Vertex v = image[term.vertex];
    if (v == kNoVertex) continue;
    const auto same =
        std::find_if(renamed.begin(), renamed.end(), [v](const Term& t) { return t.vertex == v; });
    if (same == renamed.end()) {
      renamed.push_back({v, term.entry});
    } else {
      same->entry += term.entry;
    }
  }
  std::erase_if(renamed, [](const Term& term) { return term.entry == 0; });
}

}  // namespace

WarmStart WarmStart::renamed(std::span<const Vertex> image) const {
  WarmStart result;
  result.sigma = sigma;
  result.unit = unit;
  std::vector<Term> terms;
  for (std::size_t i = 0; i < conflicts.size(); ++i) {
    rename_terms(conflicts.terms(i), image, terms);
    if (terms.size() > 1) result.conflicts.add(terms, conflicts.multiplier(i));
  }
  for (const PairValue& value : point) {
    const Vertex u = image[value.u];
    const Vertex v = image[value.v];
    if (u != v && u != kNoVertex && v != kNoVertex) result.point.push_back({u, v, value.x});
  }
  return result;
}

Weight ExactBound::rounded() const {
  return scaled <= 0 ? 0 : static_cast<Weight>(((scaled - 1) >> packing.shift) + 1);
}

Ascent::Ascent(Vertex capacity, bool dense, Lookup lookup, Limits limits, std::uint64_t seed)
    : lookup_(std::move(lookup)), limits_(std::move(limits)), random_(seed), index_(capacity, dense) {}

std::uint32_t Ascent::slot(Vertex u, Vertex v) {
  std::uint32_t& known = index_.at(u, v);
  if (known != PairIndex::kAbsent) return known;
  const Weight weight = lookup_(u, v);
  if (weight == kForbidden) return known = kForbiddenSlot;
  ends_.push_back({u, v});
  weights_.push_back(weight);
  centre_.push_back(0);
  mean_point_.push_back(0);
  mean_reduced_.push_back(static_cast<float>(capped(weight) / unit_));
  levels_.push_back(sigma_ * mean_reduced_.back());
  work_ += 20;
  return known = static_cast<std::uint32_t>(levels_.size() - 1);
}

// The sizes allow for the copies that sweeping and evaluating make, and for vectors that have just grown.
bool Ascent::can_hold(std::size_t rows, std::size_t cells, std::size_t slots) const {
  return 12 * cells + 100 * slots + 160 * rows <= limits_.bytes && cells <= kMostCells;
}

void Ascent::add_row(std::span<const Term> terms, float multiplier) {
  const auto too_large = [](const Term& term) { return std::abs(term.entry) > kLargestEntry; };
  if (is_full() || slot_count() + terms.size() * terms.size() > kMostSlots ||
      std::any_of(terms.begin(), terms.end(), too_large)) {
    return;
  }
  const std::uint32_t hash = hash_of(terms);
  std::uint32_t& known = row_of_hash_[hash];
  if (known != KeyTable::kAbsent) {
    rows_[known].multiplier += multiplier;
    rows_[known].mean += multiplier;
    rows_[known].idle_rounds = 0;
    return;
  }
  for (std::size_t i = 1; i < terms.size() && index_.is_hashed(); ++i) {
    for (std::size_t j = 0; j < i; ++j) index_.prefetch(terms[i].vertex, terms[j].vertex);
  }
  const std::size_t first_cell = cells_.size();
  float stiffness = 0;
  bool can_be_violated = false;
  for (std::size_t i = 1; i < terms.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const std::uint32_t at = slot(terms[i].vertex, terms[j].vertex);
      if (at == kForbiddenSlot) continue;
      const int product = terms[i].entry * terms[j].entry;
      cells_.push_back(make_cell(at, product));
      stiffness += static_cast<float>(product * product);
      can_be_violated = can_be_violated || product < 0;
    }
  }
  work_ += 2 * terms.size() * terms.size();
  if (!can_be_violated) {
    cells_.resize(first_cell);
    return;
  }
  known = static_cast<std::uint32_t>(rows_.size());
  rows_.push_back({.first_cell = static_cast<std::uint32_t>(first_cell),
                   .cells = static_cast<std::uint32_t>(cells_.size() - first_cell),
                   .multiplier = multiplier,
                   .mean = multiplier,
                   .slack = static_cast<float>(slack(terms)),
                   .stiffness = stiffness,
                   .first_term = static_cast<std::uint32_t>(terms_.size()),
                   .terms = static_cast<std::uint16_t>(terms.size()),
                   .idle_rounds = 0,
                   .home = static_cast<std::uint8_t>(terms[0].vertex),
                   .hash = hash});
  terms_.insert(terms_.end(), terms.begin(), terms.end());
}

void Ascent::load(std::span<const Pair> edges, const WarmStart& start, Weight target) {
  index_.clear();
  ends_.clear();
  weights_.clear();
  centre_.clear();
  levels_.clear();
  mean_point_.clear();
  mean_reduced_.clear();
  centres_ = 0;
  rows_.clear();
  cells_.clear();
  terms_.clear();
  row_of_hash_.clear();
  sigma_ = start.sigma;

  std::vector<Weight> sample;
  for (std::size_t i = 0; i < edges.size(); i += edges.size() / 4096 + 1)
    sample.push_back(lookup_(edges[i].u, edges[i].v));
  // Where a few very heavy pairs are in conflict, they set the scale until the search has settled them. Then
  // the multipliers of that scale are only noise.
  heaviest_ = 2 * static_cast<double>(std::max<Weight>(target, 1));
  const double cost_per_edge = static_cast<double>(target) / static_cast<double>(edges.size() + 1);
  unit_ = std::max(std::min(typical_weight(std::move(sample)), heaviest_),
                   tuning::kLeastUnitPerCost * cost_per_edge);
  const bool is_cold = start.conflicts.size() == 0 || start.unit > tuning::kLargestChangeOfUnit * unit_;
  edge_weight_ = 0;
  for (std::size_t i = 0; i < edges.size() && !stopped_at(i); ++i) {
    const std::uint32_t at = slot(edges[i].u, edges[i].v);
    centre_[at] = is_cold ? 1 : 0;
    edge_weight_ += capped(weights_[at]);
  }
  if (limits_.stop.reached()) return;
  for (const PairValue& value : start.point) {
    if (const std::uint32_t at = slot(value.u, value.v); at != kForbiddenSlot)
      centre_[at] = std::max(centre_[at], value.x);
  }
  for (std::size_t i = 0; i < start.conflicts.size() && !is_cold && !stopped_at(i); ++i) {
    add_row(start.conflicts.terms(i), static_cast<float>(start.conflicts.multiplier(i) / unit_));
  }
  mean_point_ = centre_;
  refresh();
}

WarmStart Ascent::save() const {
  WarmStart start;
  start.sigma = sigma_;
  start.unit = unit_;
  for (const Row& row : rows_) {
    if (row.idle_rounds <= tuning::kMostIdleRounds) start.conflicts.add(terms(row), unit_ * row.multiplier);
  }
  for (std::size_t at = 0; at < slot_count(); ++at) {
    if (levels_[at] > 0) start.point.push_back({ends_[at].u, ends_[at].v, std::min(levels_[at], 1.0F)});
  }
  return start;
}

// Computes z from the multipliers, which clears the rounding errors that the sweeps pile up.
void Ascent::refresh() {
  for (std::size_t at = 0; at < slot_count(); ++at) {
    levels_[at] = static_cast<float>(capped(weights_[at]) / unit_);
  }
  for (const Row& row : rows_) {
    if (row.multiplier == 0) continue;
    for (const Cell cell : cells(row))
      levels_[slot_of(cell)] += row.multiplier * static_cast<float>(product_of(cell));
  }
  for (std::size_t at = 0; at < slot_count(); ++at) {
    levels_[at] = centre_[at] + sigma_ * levels_[at];
  }
  work_ += cells_.size() + slot_count();
}

void Ascent::add(const ConflictList<float>& conflicts) {
  for (std::size_t i = 0; i < conflicts.size() && !stopped_at(i); ++i) add_row(conflicts.terms(i), 0);
}

double Ascent::climb(const Pace& pace, const Team& team) {
  if (limits_.stop.reached()) return 0;
  if (++climbs_ % 16 == 0) refresh();
  sweepers_.resize(team.size);
  const std::uint64_t seed = random_.next();
  team.run(
      [&](Share share) { sweepers_[share.index].deal(rows_, cells_, share, Random(seed + share.index)); });
  work_ += cells_.size() + 20 * rows_.size();

  float kept = 1;
  for (int centre = 0; centre < pace.centres && !limits_.stop.reached(); ++centre) {
    recentre(std::min(sigma_ * pace.sigma_growth, tuning::kLastSigma));
    for (int i = 0; i < tuning::kSweepsPerCentre; ++i) sweep(team);
    const float early =
        tuning::kAveragingWarmUp / (tuning::kAveragingWarmUp + static_cast<float>(centres_++));
    const float rate = std::max(pace.averaging, early);
    kept *= 1 - rate;
    team.run([&](Share share) {
      sweepers_[share.index].average(rate);
      average_slots(part(levels_, share), part(centre_, share), sigma_, rate, part(mean_reduced_, share),
                    part(mean_point_, share));
    });
  }
  team.run([&](Share share) { sweepers_[share.index].collect(rows_); });

  double loss = sum_positive(mean_reduced_);
  for (Row& row : rows_) {
    if (row.idle_rounds > tuning::kMostIdleRounds) row.mean *= kept;
    loss += row.mean * row.slack;
  }
  return edge_weight_ - unit_ * loss;
}

// Each thread sweeps its share on a copy of z, and the changes are added up. Since the others may mend the
// same pairs meanwhile, each acts as if sigma were larger, which shortens its steps.
void Ascent::sweep(const Team& team) {
  work_ += cells_.size();
  if (team.size == 1) return sweepers_[0].sweep(levels_, sigma_);
  const float caution = tuning::kCautionPerThread * static_cast<float>(team.size);
  copies_.resize(team.size);
  team.run([&](Share share) {
    copies_[share.index] = levels_;
    sweepers_[share.index].sweep(copies_[share.index], caution * sigma_);
  });
  team.run([&](Share share) {
    for (std::size_t i = 1; i < copies_.size(); ++i)
      add_scaled(part(copies_[0], share), 1, part(copies_[i], share), 1);
    add_scaled(part(levels_, share), 1 - static_cast<float>(team.size) / caution, part(copies_[0], share),
               1 / caution);
  });
}

void Ascent::recentre(float sigma) {
  move_centre(levels_, centre_, sigma / sigma_);
  sigma_ = sigma;
  work_ += slot_count() / 4;
}

// A retired conflict stays until many have, since moving the others takes long, and it may be found again.
void Ascent::drop_idle() {
  std::size_t retired = 0;
  for (Row& row : rows_) {
    row.idle_rounds = static_cast<std::uint8_t>(row.multiplier > 0 ? 0 : std::min(row.idle_rounds + 1, 255));
    if (row.idle_rounds <= tuning::kMostIdleRounds || row.mean >= tuning::kNegligibleMultiplier) continue;
    for (const Cell cell : cells(row).first(row.mean > 0 ? row.cells : 0))
      mean_reduced_[slot_of(cell)] -= row.mean * static_cast<float>(product_of(cell));
    row.mean = 0;
    ++retired;
  }
  work_ += 4 * rows_.size();
  if (is_full() || static_cast<double>(retired) > tuning::kMostRetired * static_cast<double>(rows_.size()))
    compact();
}

void Ascent::compact() {
  std::size_t kept = 0;
  std::size_t cells = 0;
  std::size_t terms = 0;
  row_of_hash_.clear();
  for (Row row : rows_) {
    if (row.idle_rounds > tuning::kMostIdleRounds && row.mean == 0) continue;
    std::memmove(&cells_[cells], &cells_[row.first_cell], row.cells * sizeof(Cell));
    std::memmove(&terms_[terms], &terms_[row.first_term], row.terms * sizeof(Term));
    row.first_cell = static_cast<std::uint32_t>(std::exchange(cells, cells + row.cells));
    row.first_term = static_cast<std::uint32_t>(std::exchange(terms, terms + row.terms));
    row_of_hash_[row.hash] = static_cast<std::uint32_t>(kept);
    rows_[kept++] = row;
  }
  rows_.resize(kept);
  cells_.resize(cells);
  terms_.resize(terms);
  work_ += 20 * kept;
}

double Ascent::point_cost() const {
  double cost = edge_weight_;
  for (std::size_t at = 0; at < slot_count(); ++at) cost -= capped(weights_[at]) * mean_point_[at];
  return cost;
}

void Ascent::loads(std::vector<float>& by_slot) const {
  by_slot.assign(slot_count(), 0);
  for (const Row& row : rows_) {
    for (const Cell cell : cells(row))
      by_slot[slot_of(cell)] += row.multiplier * static_cast<float>(std::abs(product_of(cell)));
  }
}

// A pair without a slot has r = w, and adds nothing to L. Nothing overflows: multipliers
// are below 2^62, and there are fewer than 2^32 cells.
void Ascent::evaluate(ExactBound& bound) {
  const int shift = std::max(0, kMultiplierBits - std::ilogb(unit_));
  bound.packing.shift = shift;
  bound.packing.conflicts.clear();
  bound.reduced.resize(slot_count());
  bound.scaled = 0;
  for (std::size_t at = 0; at < slot_count(); ++at) {
    bound.reduced[at] = Wide{weights_[at]} << shift;
    bound.scaled += std::max<Wide>(bound.reduced[at], 0);
  }
  const double scale = std::ldexp(unit_, shift);
  for (const Row& row : rows_) {
    const double scaled = scale * row.mean + 0.5;
    if (!(scaled >= 1 && scaled < kLargestMultiplier)) continue;
    const auto multiplier = static_cast<std::int64_t>(scaled);
    bound.packing.conflicts.add(terms(row), multiplier);
    bound.scaled -= Wide{multiplier} * slack(terms(row));
    for (const Cell cell : cells(row)) bound.reduced[slot_of(cell)] += Wide{multiplier} * product_of(cell);
  }
  for (const Wide reduced : bound.reduced) bound.scaled -= std::max<Wide>(reduced, 0);
  work_ += 2 * cells_.size() + 4 * slot_count();
}

}  // namespace cledit::detail
