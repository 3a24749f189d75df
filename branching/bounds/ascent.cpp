#include "branching/bounds/ascent.hpp"

#include <cmath>
#include <cstdlib>

#include "branching/bounds/rows.hpp"
#include "kernel/model/clustering.hpp"
#include "kernel/model/graph.hpp"
#include "kernel/support/vectorized.hpp"
#include "kernel/techniques/ledger.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

// The unit of weight is at least this multiple of the cost per edge.
constexpr double kLeastUnitPerCost = 1.0;
// A warm start is dropped if its unit of weight is this many times the present one.
constexpr double kLargestChangeOfUnit = 30.0;
CLEDIT_PARAMETER(int, kPassesPerCentre, 2, 1, 16,
                 "the passes over all conflicts before the ascent moves its centre");
// A fresh average forgets its start as a mean over this many early centres would.
constexpr float kAveragingWarmUp = 3.0F;
// The memory of retired conflicts is reclaimed once they are this share of all.
constexpr double kMostRetired = 0.25;
// A vertex is settled if each of its pairs has an x this close to 0 or 1. Conflicts are then sought at it
// only in one of kRoundsPerSettledSearch rounds.
constexpr float kSettledWithin = 0.05F;
constexpr unsigned kRoundsPerSettledSearch = 4;
CLEDIT_PARAMETER(unsigned, kLeastGramGraph, 30, 2, 1000,
                 "semidefinite vectors are tried from this many vertices on");
// The vertices with semidefinite vectors have at most this many pairs for each slot that the packing had.
constexpr std::size_t kGramPairsPerSlot = 2;
constexpr std::size_t kBytesPerGramPair = 130;
// More vertices would make a task long, and a certificate slow to check.
constexpr std::size_t kMostGramVertices = 4000;
constexpr double kLeastGramGrowth = 1.15;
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

CLEDIT_VECTORIZED double sum_positive(std::span<const float> values, std::span<const float> divisors) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t at = 0; at < values.size(); ++at) sum += (values[at] > 0 ? values[at] : 0) / divisors[at];
  return sum;
}

CLEDIT_VECTORIZED double sum_of_products(std::span<const float> first, std::span<const float> second) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t at = 0; at < first.size(); ++at) sum += double{first[at]} * second[at];
  return sum;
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
    const float weight = weights_.emplace_back(capped(rows_.weight(at)) / unit_);
    if (scales_steps_)
      scales_.push_back(weight == 0 ? 1 : std::clamp(1 / std::abs(weight), kLeastScale, kGreatestScale));
    mean_reduced_.push_back(scale(at) * weight);
    levels_.push_back(sigma_ * mean_reduced_.back());
  }
}

void Ascent::load(std::span<const Pair> edges, const WarmStart& start, Weight target, const Team& team) {
  rows_.clear();
  gram_.reset();
  climb_.reset();
  backlog_.clear();
  next_in_backlog_ = 0;
  for (std::vector<float>* by_slot : {&weights_, &centre_, &levels_, &mean_point_, &mean_reduced_, &scales_})
    by_slot->clear();
  centres_ = 0;
  sigma_ = start.sigma;

  std::vector<Weight> sample;
  for (std::size_t i = 0; i < edges.size(); i += edges.size() / 4096 + 1)
    sample.push_back(std::max<Weight>(std::abs(rows_.weight(edges[i])), 1));
  // Where a few very heavy pairs are in conflict, they set the scale until the search has settled them. Then
  // the multipliers of that scale are only noise.
  heaviest_ = 2 * static_cast<double>(std::max<Weight>(target, 1));
  const double cost_per_edge = static_cast<double>(target) / static_cast<double>(edges.size() + 1);
  unit_ = std::max(std::min(typical_weight(std::move(sample)), heaviest_), kLeastUnitPerCost * cost_per_edge);
  const bool is_cold = start.conflicts.size() == 0 || start.unit > kLargestChangeOfUnit * unit_;
  edge_weight_ = 0;
  for (std::size_t i = 0; i < edges.size() && !stopped_at(i); ++i)
    edge_weight_ += capped(cost_apart(rows_.weight(rows_.slot(edges[i].u, edges[i].v))));
  adopt_new_slots();
  for (std::size_t at = 0; at < slot_count(); ++at) centre_[at] = is_cold && rows_.weight(at) > 0 ? 1 : 0;
  if (stop_.reached()) return;
  for (const PairValue& value : start.point) {
    const std::uint32_t at = rows_.slot(value.u, value.v);
    adopt_new_slots();
    if (at != RowStore::kForbiddenSlot) centre_[at] = std::max(centre_[at], value.x);
  }
  if (!is_cold) add_or_queue(start.conflicts, 1 / unit_, team);
  has_loaded_ = !has_backlog();
  mean_point_ = centre_;
  if (!start_semidefinite(Gram::vertices_of(start.semidefinite), start.semidefinite)) refresh();
}

// Returns false if the slots for all pairs of the vertices do not fit.
bool Ascent::start_semidefinite(std::span<const Vertex> vertices, std::span<const float> start) {
  if (vertices.empty() || scales_steps_) return false;
  std::vector<char> is_taken(capacity_);
  for (const Vertex v : vertices) is_taken[v] = 1;
  std::size_t slots = vertices.size() * vertices.size() / 2;
  for (std::size_t at = 0; at < slot_count(); ++at)
    slots += is_taken[rows_.ends(at).u] != 0 && is_taken[rows_.ends(at).v] != 0 ? 0U : 1U;
  if (slots > kMostSlots || !rows_.can_hold(rows_.all().size(), rows_.cell_count(), slots)) return false;
  Gram gram(vertices, rows_, start, unit_, stop_);
  adopt_new_slots();
  if (stop_.reached()) return false;
  gram_ = std::move(gram);
  gram_->stir(random_);
  refresh();
  return true;
}

bool Ascent::add_semidefinite() {
  if (!is_on(Technique::kSemidefinite) || scales_steps_) return false;
  const std::vector<float> start = gram_ ? gram_->save(capacity_) : std::vector<float>();
  const std::vector<Vertex> before = Gram::vertices_of(start);
  const std::vector<Vertex> vertices = most_fractional(before);
  return vertices.size() >= kLeastGramGraph() &&
         static_cast<double>(vertices.size()) > kLeastGramGrowth * static_cast<double>(before.size()) &&
         start_semidefinite(vertices, start);
}

// As many as the packing can afford, and `chosen` before all others. They ascend.
std::vector<Vertex> Ascent::most_fractional(std::span<const Vertex> chosen) {
  std::vector<float> doubt(capacity_, -1);  // Only a vertex in some slot can be taken.
  for (std::size_t at = 0; at < slot_count(); ++at) {
    const auto [u, v, x] = value(at);
    for (const Vertex end : {u, v}) doubt[end] = std::max(doubt[end], 0.0F) + std::abs(x * (1 - x));
  }
  for (const Vertex v : chosen) doubt[v] = HUGE_VALF;
  std::vector<Vertex> vertices = singletons(capacity_);
  std::erase_if(vertices, [&](Vertex v) { return !(doubt[v] >= 0); });
  std::ranges::sort(vertices, {}, [&](Vertex v) { return std::pair(-doubt[v], v); });
  const std::size_t pairs =
      std::min(kGramPairsPerSlot * slot_count(), rows_.bytes_left() / kBytesPerGramPair);
  vertices.resize(
      std::min({vertices.size(), static_cast<std::size_t>(std::sqrt(2 * pairs)), kMostGramVertices}));
  std::ranges::sort(vertices);
  work_ += 2 * slot_count() + 30 * std::size_t{capacity_};
  return vertices;
}

WarmStart Ascent::save() const {
  WarmStart start;
  if (gram_) start.semidefinite = gram_->save(capacity_);
  start.sigma = sigma_;
  start.unit = unit_;
  start.conflicts.reserve(rows_.all().size(), rows_.term_count());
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
void Ascent::refresh(const Team& team) {
  levels_ = weights_;
  for (const Row& row : rows_.all()) {
    if (row.multiplier == 0) continue;
    for (const Cell cell : rows_.cells(row))
      levels_[slot_of(cell)] += row.multiplier * static_cast<float>(coefficient_of(cell));
  }
  if (gram_) gram_->add_to(levels_, team);
  for (std::size_t at = 0; at < slot_count(); ++at) {
    levels_[at] = centre_[at] + sigma_ * scale(at) * levels_[at];
  }
  work_ += rows_.cell_count() + slot_count();
}

void Ascent::add_backlog(const Team& team) {
  next_in_backlog_ = rows_.add(backlog_.front(), next_in_backlog_, 1, team);
  adopt_new_slots();
  if (next_in_backlog_ < backlog_.front().size()) return;
  backlog_.pop_front();
  next_in_backlog_ = 0;
  if (!std::exchange(has_loaded_, true)) refresh(team);
}

std::optional<double> Ascent::climb(const Pace& pace, const Team& team) {
  assert(!has_backlog());
  if (!climb_) {
    begin_climb(pace, team);
  } else if (const std::size_t copied = steppers_.fill(rows_, team); copied > 0) {
    work_ += copied;
  } else if (climb_->centres_left > 0) {
    step_around_centre(pace, team);
  } else {
    return end_climb(team);
  }
  return std::nullopt;
}

void Ascent::begin_climb(const Pace& pace, const Team& team) {
  if (++climbs_ % 16 == 0) {
    if (gram_) gram_->stir(random_);
    refresh(team);
  }
  for (Row& row : rows_.all()) row.live_cells = row.idle_rounds > kMostIdleRounds ? 0 : row.cells;
  if (screens_) work_ += screening_.begin(rows_, levels_, sigma_, pace.centres * kPassesPerCentre(), team);
  climb_ = Climb{steppers_.deal(rows_, scales_, damping_, random_.next(), team), pace.centres};
  work_ += 21 * rows_.all().size();
  recentre(next_sigma(pace));
}

// All that follows the passes is one job, so that each thread reads its slots once.
void Ascent::step_around_centre(const Pace& pace, const Team& team) {
  if (gram_)
    gram_work_ += spend(Technique::kSemidefinite, [&] { return gram_->make_pass(levels_, sigma_, team); });
  for (int i = 0; i < kPassesPerCentre(); ++i) {
    if (i > 0) team.run([this](Share share) { steppers_.add_up(levels_, share); });
    steppers_.make_pass(levels_, sigma_, team);
  }
  work_ += climb_->live_cells * static_cast<Work>(kPassesPerCentre()) + slot_count() / 4;
  const float early = kAveragingWarmUp / (kAveragingWarmUp + static_cast<float>(centres_++));
  const float rate = std::max(pace.averaging, early);
  climb_->kept *= 1 - rate;
  if (gram_) gram_->average(rate);
  const bool is_last = --climb_->centres_left == 0;
  const float sigma = std::exchange(sigma_, is_last ? sigma_ : next_sigma(pace));
  team.run([&](Share share) {
    steppers_.average(rate, share);
    steppers_.add_up(levels_, share);
    average_slots(share.of(levels_), share.of(centre_), sigma, rate, share.of(mean_reduced_),
                  share.of(mean_point_));
    if (!is_last) move_centre(share.of(levels_), share.of(centre_), sigma_ / sigma);
  });
}

double Ascent::end_climb(const Team& team) {
  const float kept = std::exchange(climb_, std::nullopt)->kept;
  steppers_.collect(rows_, team);
  work_ += 4 * rows_.all().size() + screening_.end(rows_, sigma_, levels_, team);
  double loss = scales_.empty() ? sum_positive(mean_reduced_) : sum_positive(mean_reduced_, scales_);
  for (Row& row : rows_.all()) {
    if (row.live_cells == 0) row.mean = row.multiplier + kept * (row.mean - row.multiplier);
    loss += row.mean * static_cast<float>(row.right_side);
  }
  return edge_weight_ - unit_ * (loss + (gram_ ? gram_->loss() : 0));
}

void Ascent::recentre(float sigma) {
  move_centre(levels_, centre_, sigma / sigma_);
  sigma_ = sigma;
  work_ += slot_count() / 4;
}

// A retired conflict keeps its row until many have retired. Moving the other rows takes long, and the
// conflict may be found again.
void Ascent::drop_idle() {
  assert(!climb_);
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
      static_cast<double>(retired) > kMostRetired * static_cast<double>(rows_.all().size()))
    rows_.compact();
}

std::vector<char> Ascent::due_vertices() const {
  std::vector<char> is_due(capacity_);
  const unsigned rest = centres_ == 0 ? 1 : kRoundsPerSettledSearch;
  for (Vertex v = static_cast<unsigned>(climbs_) % rest; v < capacity_; v += rest) is_due[v] = 1;
  const float radius = 0.5F - kSettledWithin;
  for (std::size_t at = 0; at < slot_count(); ++at) {
    if (std::abs(mean_point_[at] - 0.5F) < radius) is_due[rows_.ends(at).u] = is_due[rows_.ends(at).v] = 1;
  }
  return is_due;
}

double Ascent::point_cost() const { return edge_weight_ - unit_ * sum_of_products(weights_, mean_point_); }

void Ascent::evaluate(ExactBound& bound, const Team& team) {
  work_ += evaluate_exactly(rows_, unit_, gram_ ? &*gram_ : nullptr, bound, team);
}

}  // namespace cledit::detail
