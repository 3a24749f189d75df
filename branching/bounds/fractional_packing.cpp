#include "branching/bounds/fractional_packing.hpp"

#include <algorithm>
#include <cmath>

#include "branching/bounds/ascent.hpp"
#include "branching/bounds/rooms.hpp"
#include "branching/bounds/warm_start.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(float, kFirstSigma, 0.1, 0.01, 2,
                 "the step size with which the ascent on stars starts; a small one moves the bound fast");
CLEDIT_PARAMETER(float, kRootSigmaGrowth, 1.004, 1, 2,
                 "the factor on the step size whenever the ascent at the root moves its centre");
constexpr float kNodeSigmaGrowth = 1.01F;
CLEDIT_PARAMETER(int, kRootCentres, 4, 1, 50,
                 "how often the ascent on stars moves its centre in a round at the root");
CLEDIT_PARAMETER(int, kNodeCentres, 4, 1, 50,
                 "how often the ascent on stars moves its centre in a round below the root");
// The multipliers circle the optimum, so their moving average bounds better than any one of them. This is the
// weight of the newest.
constexpr float kRootAveraging = 0.1F;
constexpr float kNodeAveraging = 0.1F;
// The window of a long root grows by one round in this many.
constexpr unsigned kRoundsPerRootWindow = 8;
CLEDIT_PARAMETER(unsigned, kNodeWindow, 2, 1, 50,
                 "the rounds over which the progress of a packing below the root is judged");
// Separation turns thorough when a window of rounds closes less than this share of the gap.
constexpr double kThoroughBelow = 0.3;
CLEDIT_PARAMETER(double, kRootStallBelow, 0.05, 0.001, 10,
                 "a packing of stars at the root has stalled when a window closes this much of its gap");
// With semidefinite vectors and a wide gap, that share is up to this many times smaller.
constexpr double kMostRootPatience = 5;
CLEDIT_PARAMETER(double, kNodeStallBelow, 0.15, 0.01, 10,
                 "a packing below the root has stalled when a window closes this much of its gap");
// The point's own cost shows where the bound is heading. If that cost leaves only this share of the gap, the
// conflicts at hand nearly suffice. A round then has more centres, and the threshold for a stall is lower.
constexpr double kHopefulWithin = 0.2;
constexpr int kHopefulCentres = 3;
constexpr double kHopefulPatience = 0.5;
// The bound has to pass the goal, and often only tends to it. So its progress is judged against a little
// more.
constexpr double kBeyondGoal = 0.1;
CLEDIT_PARAMETER(double, kFixAtGap, 0.6, 0, 1,
                 "pairs are fixed again when the gap has shrunk to this share of its last size");
// Stars of one batch share light pairs, and would overshoot together. So steps shorten once stars join
// cycles.
constexpr float kDampingWithStars = 4.0F;
// The ascent has fallen if its gap is kFallenAtGap times the gap at its foothold, plus kNoiseOfEstimate times
// the cost. It recovers after kRoundsFallen such rounds.
constexpr double kFallenAtGap = 2.0;
constexpr double kNoiseOfEstimate = 0.01;
constexpr unsigned kRoundsFallen = 3;
// A new foothold is saved when the gap has shrunk to this share.
constexpr double kFootholdAtGap = 0.6;
constexpr float kMostDamping = 16.0F;
CLEDIT_PARAMETER(float, kCycleSigma, 1.0, 0.1, 5, "the step size with which the ascent on cycles starts");
// Cycles cost far more to find than to step, so their steps grow sooner and further than those of stars.
constexpr float kCycleLastSigma = 5.0F;
constexpr float kCycleSigmaGrowth = 1.02F;
CLEDIT_PARAMETER(int, kCycleCentres, 10, 4, 100,
                 "how often the ascent on cycles may move its centre in one round");
// At a root, a round has this many centres for each unit of work that separation took per cell.
constexpr double kCentresPerSeparation = 0.2;
constexpr int kLeastCycleCentres = 4;
constexpr float kCycleAveraging = 0.2F;
constexpr unsigned kCycleWindow = 5;
CLEDIT_PARAMETER(double, kCycleStallBelow, 0.03, 0.001, 10,
                 "a packing of cycles at the root has stalled when a window closes this much of its gap");
// With semidefinite vectors, short conflicts suffice, and a tree of many quick nodes is best.
constexpr int kSemidefiniteCentres = 3;
constexpr float kSemidefiniteSigma = 0.78F;
constexpr float kSemidefiniteSigmaGrowth = 1.02F;
constexpr float kSemidefiniteAveraging = 0.18F;
CLEDIT_PARAMETER(double, kSemidefiniteStallBelow, 0.35, 0.01, 10,
                 "node-stall-below for a packing with semidefinite vectors");

}  // namespace

Pacing pacing_for_stars() {
  return {{kRootCentres(), kRootSigmaGrowth(), kRootAveraging, kLastSigma()},
          {kNodeCentres(), kNodeSigmaGrowth, kNodeAveraging, kLastSigma()},
          kFirstSigma(),
          kNodeSigma(),
          kRootWindow(),
          kRootStallBelow(),
          kNodeStallBelow(),
          false};
}

Pacing pacing_for_cycles() {
  const Ascent::Pace pace{kCycleCentres(), kCycleSigmaGrowth, kCycleAveraging, kCycleLastSigma};
  return {pace, pace, kCycleSigma(), kCycleSigma(), kCycleWindow, kCycleStallBelow(), kNodeStallBelow(),
          true};
}

namespace {

Pacing pacing_for_semidefinite() {
  Pacing pacing = pacing_for_stars();
  pacing.node = {kSemidefiniteCentres, kSemidefiniteSigmaGrowth, kSemidefiniteAveraging, kLastSigma()};
  pacing.node_sigma = kSemidefiniteSigma;
  pacing.node_stall_below = kSemidefiniteStallBelow();
  return pacing;
}

}  // namespace

FractionalPacking::FractionalPacking(const WorkingGraph& graph, bool as_table, Separations separations,
                                     const Pacing& pacing, const Limits& limits, std::uint64_t seed)
    : graph_(graph),
      separations_(std::move(separations)),
      pacing_(pacing),
      stop_(limits.stop),
      random_(seed),
      ascent_(
          graph.capacity(), as_table, [&graph](Vertex u, Vertex v) { return graph.weight(u, v); }, limits,
          random_.next()) {
  std::erase_if(separations_, [](const auto& separation) { return !is_on(separation->technique()); });
  if (pacing.scales_steps) ascent_.scale_steps_by_weight();
  if (graph.cluster_limits().most < graph.capacity()) ascent_.limit_clusters(graph.cluster_limits().most);
}

// Few clusters make solutions pay for non-edges anywhere, so then the packing takes all pairs.
bool FractionalPacking::takes_all_pairs() const {
  const std::size_t cells = graph_.vertices().size() * graph_.vertices().size();
  return ascent_.rows().most_clusters() != kNoLimit && !pacing_.scales_steps &&
         ascent_.rows().can_hold(0, 0, cells);
}

// At most half the slots go to edges. The bound holds for any subset of them.
std::vector<Pair> FractionalPacking::edges_in_use() const {
  std::vector<Pair> edges;
  if (takes_all_pairs()) {
    graph_.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
      if (weight != kForbidden) edges.push_back({u, v});
    });
  } else {
    edges = graph_.edges();
  }
  edges.resize(std::min(edges.size(), kMostSlots / 2));
  return edges;
}

void FractionalPacking::load(const WarmStart& start, Weight target, bool at_root, bool same_node,
                             const Team& team) {
  for (const std::unique_ptr<Separation>& separation : separations_) separation->reload();
  for (bool goes_on = start.is_escalated && !is_escalated_; goes_on;) goes_on = bring_in_next();
  foothold_.reset();
  round_.reset();
  at_root_ = at_root;
  WarmStart renamed = start.renamed(graph_.images());
  if (start.sigma == 0) renamed.sigma = pacing_.first_sigma;
  if (renamed.conflicts.has(ConflictKind::kRoom))
    renamed.conflicts = with_rooms_renewed(renamed.conflicts, graph_);
  ascent_.load(edges_in_use(), renamed, target, team);
  if (at_root && takes_all_pairs() && !ascent_.has_semidefinite()) ascent_.add_semidefinite();
  if (ascent_.has_semidefinite()) pacing_ = pacing_for_semidefinite();
  if (start.sigma != 0 && !same_node && !at_root) ascent_.recentre(pacing_.node_sigma);
  if (!same_node) {
    history_.clear();
    thorough_ = start.sigma != 0;
    rounds_ = 0;
    fixed_at_gap_ = HUGE_VAL;
  }
}

WarmStart FractionalPacking::save() const {
  WarmStart start = ascent_.save();
  start.is_escalated = is_escalated_;
  return start;
}

// The more work it takes to find cycles, the more passes are made over those at hand.
Ascent::Pace FractionalPacking::pace_after(Work separation) const {
  Ascent::Pace pace = at_root_ ? pacing_.root : pacing_.node;
  if (!at_root_ || !pacing_.scales_steps) return pace;
  const double per_cell =
      static_cast<double>(separation) / static_cast<double>(ascent_.rows().cell_count() + 1);
  pace.centres = static_cast<int>(std::min<double>(
      std::max<double>(kCentresPerSeparation * per_cell, kLeastCycleCentres), kCycleCentres()));
  return pace;
}

// Without semidefinite vectors, a new node first lets the inherited conflicts respond to the branching.
void FractionalPacking::begin_round(double goal, unsigned threads) {
  const bool separates =
      rounds_++ > 0 || ascent_.has_semidefinite() || ascent_.rows().all().empty() || at_root_;
  const bool only_lags = rounds_ > 2 && !ascent_.has_semidefinite() && is_hopeful(goal);
  const auto pace = [this, only_lags](Work separation) {
    Ascent::Pace own = pace_after(separation);
    own.centres *= only_lags ? kHopefulCentres : 1;
    return own;
  };
  if (separates) ascent_.drop_idle();
  round_.emplace(Round::Plan{std::span(separations_).first(separates ? separations_.size() : 0), at_root_,
                             thorough_, pace},
                 threads);
}

FractionalPacking::Trend FractionalPacking::improve(Weight target, const Team& team, Work quota) {
  const auto goal = static_cast<double>(target - 1);
  if (!round_) begin_round(goal, team.size);
  const std::optional<double> estimate = round_->advance(ascent_, quota, team, random_, stop_, work_);
  if (!estimate) return Trend::kInRound;
  round_.reset();
  estimate_ = *estimate;
  if (!at_root_ || !pacing_.scales_steps || stop_.reached() || !has_fallen(goal)) return judge(goal);
  if (rounds_fallen_ >= kRoundsFallen) recover(target);
  return Trend::kRising;
}

// Steps that are scaled by weight can diverge. Saving takes as long as a few passes, so a foothold is renewed
// only when much of the gap has closed.
bool FractionalPacking::has_fallen(double goal) {
  const double gap = std::max(goal - estimate_, 1.0);
  const double gap_before = foothold_ ? std::max(goal - foothold_->estimate, 1.0) : HUGE_VAL;
  if (gap < kFootholdAtGap * gap_before) foothold_ = {ascent_.save(), estimate_};
  const bool has_remedy = damping_ < kMostDamping || on_trial_ != nullptr;
  const bool is_low = gap > kFallenAtGap * gap_before + kNoiseOfEstimate * goal;
  rounds_fallen_ = is_low && has_remedy ? rounds_fallen_ + 1 : 0;
  return rounds_fallen_ > 0;
}

// The ascent goes back to its foothold, and takes shorter steps. If the shortest steps do not help, the
// family that joined last is dropped.
void FractionalPacking::recover(Weight target) {
  if (damping_ < kMostDamping) {
    damping_ *= 2;
  } else {
    std::erase_if(separations_, [&](const auto& separation) { return separation.get() == on_trial_; });
    on_trial_ = nullptr;
    damping_ = damping_before_trial_;
  }
  ascent_.set_damping(damping_);
  ascent_.load(edges_in_use(), foothold_->start, target);
  estimate_ = foothold_->estimate;
  rounds_fallen_ = 0;
}

bool FractionalPacking::is_hopeful(double goal) const {
  return goal - ascent_.point_cost() < kHopefulWithin * (goal - estimate_);
}

// After semidefinite vectors only branching is left, which gains about one typical weight at a time. So where
// the gap is many of those, the root is more patient.
double FractionalPacking::root_stall_below(double goal) const {
  const double usual = pacing_.root_stall_below;
  if (!ascent_.has_semidefinite()) return usual;
  return std::clamp(ascent_.unit() / std::max(goal - estimate_, 1.0), usual / kMostRootPatience, usual);
}

// An estimate that has reached the goal may be wrong, so it too must stall in the end.
FractionalPacking::Trend FractionalPacking::judge(double goal) {
  const auto paid = static_cast<double>(graph_.paid());
  const double level = std::min(estimate_, goal) + paid;
  history_.add(level);
  const Trend going_on = estimate_ > goal ? Trend::kReached : Trend::kRising;
  const double aim = goal + kBeyondGoal;
  const unsigned window =
      at_root_ ? std::max(pacing_.root_window, rounds_ / kRoundsPerRootWindow) : kNodeWindow();
  if (history_.rounds() <= window) return going_on;
  if (!thorough_ && history_.is_slow(window, kThoroughBelow, aim + paid)) {
    thorough_ = true;
    return going_on;
  }
  const double enough = (at_root_ ? root_stall_below(aim) : pacing_.node_stall_below) *
                        (is_hopeful(aim) ? kHopefulPatience : 1);
  if (!history_.is_slow(window, enough, aim + paid)) return going_on;
  const auto tries_harder = [](const auto& separation) { return separation->try_harder(); };
  if (!at_root_ || std::none_of(separations_.begin(), separations_.end(), tries_harder))
    return Trend::kStalled;
  history_.clear();
  return going_on;
}

bool FractionalPacking::add_semidefinite() {
  if (!at_root_ || !ascent_.add_semidefinite()) return false;
  pacing_ = pacing_for_semidefinite();
  history_.clear();
  return true;
}

bool FractionalPacking::escalate() {
  if (!at_root_ || !bring_in_next()) return false;
  if (pacing_.scales_steps) foothold_ = {ascent_.save(), estimate_};
  return true;
}

bool FractionalPacking::bring_in_next() {
  const auto next = std::find_if(separations_.begin(), separations_.end(),
                                 [](const auto& separation) { return separation->escalate(); });
  if (next == separations_.end()) return false;
  on_trial_ = next->get();
  is_escalated_ = true;
  history_.clear();
  damping_before_trial_ = std::exchange(damping_, std::max(damping_, kDampingWithStars));
  ascent_.set_damping(damping_);
  return true;
}

bool FractionalPacking::worth_fixing(Weight target) {
  const double gap = static_cast<double>(target - 1) - estimate_;
  if (!at_root_ || gap > kFixAtGap() * fixed_at_gap_) return false;
  fixed_at_gap_ = gap;
  return true;
}

const ExactBound& FractionalPacking::evaluate(const Team& team) {
  ascent_.evaluate(exact_, team);
  return exact_;
}

}  // namespace cledit::detail
