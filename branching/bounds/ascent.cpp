#include "branching/bounds/ascent.hpp"

#include <cmath>
#include <cstdlib>

#include "branching/bounds/rows.hpp"
#include "kernel/model/graph.hpp"
#include "kernel/support/vectorized.hpp"
#include "kernel/techniques/ledger.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

// The unit of weight is at least this multiple of the cost per edge. A packing of a far larger unit is
// dropped.
CLEDIT_PARAMETER(double, kLeastUnitPerCost, 1.0);
CLEDIT_PARAMETER(double, kLargestChangeOfUnit, 30.0);
CLEDIT_PARAMETER(int, kPassesPerCentre, 2);
// A fresh average forgets its start as a mean over this many early centres would.
CLEDIT_PARAMETER(float, kAveragingWarmUp, 3.0);
// The share of such conflicts at which their memory is reclaimed.
CLEDIT_PARAMETER(double, kMostRetired, 0.25);
// At a damping of 0.5 the ascent diverges, and at 0.7 it takes a tenth more
// rounds.
CLEDIT_PARAMETER(float, kDampingPerThread, 0.7);
// A vertex is settled if each of its pairs has an x this close to 0 or 1. It is then due once in so many
// rounds.
constexpr float kSettledWithin = 0.05F;
CLEDIT_PARAMETER(unsigned, kRoundsPerSettledSearch, 4);
// The scale of a pair is one over its magnitude, within these limits.
constexpr float kLeastScale = 0.1F;
constexpr float kGreatestScale = 1000.0F;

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

double sum_positive(std::span<const float> values, std::span<const float> divisors) {
  double sum = 0;
  for (std::size_t at = 0; at < values.size(); ++at) sum += std::max(values[at], 0.0F) / divisors[at];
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

}  // namespace

Ascent::Ascent(Vertex capacity, bool dense, RowStore::Lookup lookup, const Limits& limits, std::uint64_t seed)
    : stop_(limits.stop),
      random_(seed),
      capacity_(capacity),
      rows_(capacity, dense, std::move(lookup), limits.bytes) {}

// A new slot starts at x0 = 0, with r = w.
void Ascent::adopt_new_slots() {
  for (std::size_t at = levels_.size(); at < slot_count(); ++at) {
    centre_.push_back(0);
    mean_point_.push_back(0);
    const auto weight = static_cast<float>(capped(rows_.weight(at)) / unit_);
    if (scales_steps_)
      scales_.push_back(weight == 0 ? 1 : std::clamp(1 / std::abs(weight), kLeastScale, kGreatestScale));
    mean_reduced_.push_back(scale(at) * weight);
    levels_.push_back(sigma_ * mean_reduced_.back());
  }
}

void Ascent::load(std::span<const Pair> edges, const WarmStart& start, Weight target) {
  rows_.clear();
  gram_.reset();
  for (std::vector<float>* by_slot : {&centre_, &levels_, &mean_point_, &mean_reduced_, &scales_})
    by_slot->clear();
  centres_ = 0;

  sigma_ = start.sigma;

  std::vector<Weight> sample;
  for (std::size_t i = 0; i < edges.size(); i += edges.size() / 4096 + 1)
    sample.push_back(rows_.weight(edges[i]));
  // Where a few very heavy pairs are in conflict, they set the scale until the search has settled them. Then
  // the multipliers of that scale are only noise.
  heaviest_ = 2 * static_cast<double>(std::max<Weight>(target, 1));
  const double cost_per_edge = static_cast<double>(target) / static_cast<double>(edges.size() + 1);
  unit_ =
      std::max(std::min(typical_weight(std::move(sample)), heaviest_), kLeastUnitPerCost() * cost_per_edge);
  const bool is_cold = start.conflicts.size() == 0 || start.unit > kLargestChangeOfUnit() * unit_;
  edge_weight_ = 0;
  for (std::size_t i = 0; i < edges.size() && !stopped_at(i); ++i)
    edge_weight_ += capped(rows_.weight(rows_.slot(edges[i].u, edges[i].v)));
  adopt_new_slots();
  std::fill(centre_.begin(), centre_.end(), is_cold ? 1 : 0);
  if (stop_.reached()) return;
  for (const PairValue& value : start.point) {
    const std::uint32_t at = rows_.slot(value.u, value.v);
    adopt_new_slots();
    if (at != RowStore::kForbiddenSlot) centre_[at] = std::max(centre_[at], value.x);
  }
  for (std::size_t i = 0; i < start.conflicts.size() && !is_cold && !stopped_at(i); ++i)
    rows_.add(start.conflicts.terms(i), static_cast<float>(start.conflicts.multiplier(i) / unit_));
  adopt_new_slots();
  mean_point_ = centre_;
  refresh();
}

void Ascent::add_semidefinite(std::span<const Vertex> vertices, std::span<const float> start) {
  gram_.emplace(vertices, rows_, start, unit_);
  adopt_new_slots();
  gram_->stir(random_);
  refresh();
}

WarmStart Ascent::save() const {
  WarmStart start;
  if (gram_) start.semidefinite = gram_->save(capacity_);
  start.sigma = sigma_;
  start.unit = unit_;
  for (const Row& row : rows_.all()) {
    if (row.idle_rounds <= kMostIdleRounds) start.conflicts.add(rows_.conflict(row), unit_ * row.multiplier);
  }
  for (std::size_t at = 0; at < slot_count(); ++at) {
    if (levels_[at] > 0)
      start.point.push_back({rows_.ends(at).u, rows_.ends(at).v, std::min(levels_[at], 1.0F)});
  }
  return start;
}

// Computes z from the multipliers, which clears the rounding errors that the passes pile up.
void Ascent::refresh() {
  for (std::size_t at = 0; at < slot_count(); ++at) {
    levels_[at] = static_cast<float>(capped(rows_.weight(at)) / unit_);
  }
  for (const Row& row : rows_.all()) {
    if (row.multiplier == 0) continue;
    for (const Cell cell : rows_.cells(row))
      levels_[slot_of(cell)] += row.multiplier * static_cast<float>(coefficient_of(cell));
  }
  if (gram_) gram_->add_to(levels_);
  for (std::size_t at = 0; at < slot_count(); ++at) {
    levels_[at] = centre_[at] + sigma_ * scale(at) * levels_[at];
  }
  work_ += rows_.cell_count() + slot_count();
}

void Ascent::add(const ConflictList<float>& conflicts) {
  for (std::size_t i = 0; i < conflicts.size() && !stopped_at(i); ++i) rows_.add(conflicts.terms(i), 0);
  adopt_new_slots();
}

double Ascent::climb(const Pace& pace, const Team& team) {
  if (stop_.reached()) return 0;
  if (++climbs_ % 16 == 0) {
    if (gram_) gram_->stir(random_);
    refresh();
  }
  const int passes = screens_ ? pace.centres * kPassesPerCentre() : 0;
  work_ += screening_.begin(rows_, levels_, sigma_, passes, team);
  Work live_cells = 0;
  for (const Row& row : rows_.all()) live_cells += row.live_cells;
  steppers_.resize(team.size);
  for (Stepper& stepper : steppers_) stepper.set_damping(damping_);
  const std::uint64_t seed = random_.next();
  team.run([&](Share share) {
    steppers_[share.index].deal(rows_.all(), rows_.cells(), scales_, share, Random(seed + share.index));
  });
  work_ += live_cells + 20 * rows_.all().size();

  float kept = 1;
  for (int centre = 0; centre < pace.centres && !stop_.reached(); ++centre) {
    recentre(std::min(sigma_ * pace.sigma_growth, pace.last_sigma));
    if (gram_) work_ += spend(Technique::kSemidefinite, [&] { return gram_->make_pass(levels_, sigma_); });
    for (int i = 0; i < kPassesPerCentre(); ++i) make_pass(team);
    work_ += live_cells * static_cast<Work>(kPassesPerCentre());
    const float early = kAveragingWarmUp() / (kAveragingWarmUp() + static_cast<float>(centres_++));
    const float rate = std::max(pace.averaging, early);
    kept *= 1 - rate;
    if (gram_) gram_->average(rate);
    team.run([&](Share share) {
      steppers_[share.index].average(rate);
      average_slots(part(levels_, share), part(centre_, share), sigma_, rate, part(mean_reduced_, share),
                    part(mean_point_, share));
    });
  }
  team.run([&](Share share) { steppers_[share.index].collect(rows_.all()); });
  work_ += screening_.end(rows_, sigma_, levels_);

  double loss = scales_.empty() ? sum_positive(mean_reduced_) : sum_positive(mean_reduced_, scales_);
  for (Row& row : rows_.all()) {
    if (row.idle_rounds > kMostIdleRounds) row.mean *= kept;
    loss += row.mean * static_cast<float>(row.right_side);
  }
  return edge_weight_ - unit_ * (loss + (gram_ ? gram_->loss() : 0));
}

// Each thread passes over its share on a copy of z, and the changes are added up. Since the others may mend
// the same pairs meanwhile, each acts as if sigma were larger, which shortens its steps.
void Ascent::make_pass(const Team& team) {
  if (team.size == 1) return steppers_[0].make_pass(levels_, sigma_);
  const float damping = kDampingPerThread() * static_cast<float>(team.size);
  copies_.resize(team.size);
  team.run([&](Share share) {
    copies_[share.index] = levels_;
    steppers_[share.index].make_pass(copies_[share.index], damping * sigma_);
  });
  team.run([&](Share share) {
    for (std::size_t i = 1; i < copies_.size(); ++i)
      add_scaled(part(copies_[0], share), 1, part(copies_[i], share), 1);
    add_scaled(part(levels_, share), 1 - static_cast<float>(team.size) / damping, part(copies_[0], share),
               1 / damping);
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
  for (Row& row : rows_.all()) {
    row.idle_rounds = static_cast<std::uint8_t>(row.multiplier > 0 ? 0 : std::min(row.idle_rounds + 1, 255));
    if (row.idle_rounds <= kMostIdleRounds || row.mean >= kNegligibleMultiplier) continue;
    for (const Cell cell : rows_.cells(row).first(row.mean > 0 ? row.cells : 0))
      mean_reduced_[slot_of(cell)] -=
          scale(slot_of(cell)) * row.mean * static_cast<float>(coefficient_of(cell));
    row.mean = 0;
    ++retired;
  }
  work_ += 4 * rows_.all().size();
  if (rows_.is_full() ||
      static_cast<double>(retired) > kMostRetired() * static_cast<double>(rows_.all().size()))
    rows_.compact();
}

std::vector<char> Ascent::due_vertices() const {
  std::vector<char> is_due(capacity_);
  const unsigned rest = centres_ == 0 ? 1 : kRoundsPerSettledSearch();
  for (Vertex v = static_cast<unsigned>(climbs_) % rest; v < capacity_; v += rest) is_due[v] = 1;
  const float radius = 0.5F - kSettledWithin;
  for (std::size_t at = 0; at < slot_count(); ++at) {
    if (std::abs(mean_point_[at] - 0.5F) < radius) is_due[rows_.ends(at).u] = is_due[rows_.ends(at).v] = 1;
  }
  return is_due;
}

double Ascent::point_cost() const {
  double cost = edge_weight_;
  for (std::size_t at = 0; at < slot_count(); ++at) cost -= capped(rows_.weight(at)) * mean_point_[at];
  return cost;
}

void Ascent::loads(std::vector<float>& by_slot) const {
  by_slot.assign(slot_count(), 0);
  for (const Row& row : rows_.all()) {
    for (const Cell cell : rows_.cells(row))
      by_slot[slot_of(cell)] += row.multiplier * static_cast<float>(std::abs(coefficient_of(cell)));
  }
}

void Ascent::evaluate(ExactBound& bound) {
  work_ += evaluate_exactly(rows_, unit_, gram_ ? &*gram_ : nullptr, bound);
}

}  // namespace cledit::detail
