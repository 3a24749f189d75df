#include "branching/bounds/fractional_packing.hpp"

#include <cmath>

#include "branching/tuning.hpp"

namespace cledit::detail {

Pacing pacing_for_stars() {
  using namespace tuning;
  return {{kRootCentres, kRootSigmaGrowth, kRootAveraging, kLastSigma},
          {kNodeCentres, kNodeSigmaGrowth, kNodeAveraging, kLastSigma},
          kFirstSigma,
          kNodeSigma,
          kRootWindow,
          kRootStallBelow,
          kNodeStallBelow,
          false};
}

Pacing pacing_for_cycles() {
  using namespace tuning;
  const Ascent::Pace pace{kCycleCentres, kCycleSigmaGrowth, kCycleAveraging, kCycleLastSigma};
  return {pace, pace, kCycleSigma, kCycleSigma, kCycleWindow, kCycleStallBelow, kNodeStallBelow, true};
}

namespace {

Pacing pacing_for_semidefinite() {
  using namespace tuning;
  Pacing pacing = pacing_for_stars();
  pacing.node = {kSemidefiniteCentres, kSemidefiniteSigmaGrowth, kSemidefiniteAveraging, kLastSigma};
  pacing.node_sigma = kSemidefiniteSigma;
  pacing.node_stall_below = kSemidefiniteStallBelow;
  return pacing;
}

}  // namespace

FractionalPacking::FractionalPacking(const WorkingGraph& graph, bool as_table, Separations separations,
                                     const Pacing& pacing, const Ascent::Limits& limits, std::uint64_t seed)
    : graph_(graph),
      separations_(std::move(separations)),
      pacing_(pacing),
      stop_(limits.stop),
      random_(seed),
      ascent_(
          graph.capacity(), as_table, [&graph](Vertex u, Vertex v) { return graph.weight(u, v); }, limits,
          random_.next()) {
  if (pacing.scales_steps) ascent_.scale_steps_by_weight();
}

void FractionalPacking::load(const WarmStart& start, Weight target, bool at_root, bool same_node) {
  for (const std::unique_ptr<Separation>& separation : separations_) separation->reload();
  if (start.is_escalated && !is_escalated_) bring_in_all();
  at_root_ = at_root;
  WarmStart renamed = start.renamed(graph_.images());
  if (start.sigma == 0) renamed.sigma = pacing_.first_sigma;
  // At most half the slots go to edges. The bound holds for any subset of them.
  std::vector<Pair> edges = graph_.edges();
  edges.resize(std::min(edges.size(), kMostSlots / 2));
  ascent_.load(edges, renamed, target);
  if (!renamed.semidefinite.empty() && !pacing_.scales_steps && !stop_.reached())
    start_semidefinite(renamed.semidefinite);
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

void FractionalPacking::separate(const Team& team) {
  ascent_.drop_idle();
  for (const std::unique_ptr<Separation>& separation : separations_)
    work_ += separation->separate(ascent_, {at_root_, thorough_, team, random_.next(), stop_});
}

// Without semidefinite vectors, a new node first lets the inherited conflicts respond to the branching.
FractionalPacking::Trend FractionalPacking::improve(Weight target, const Team& team) {
  if (rounds_++ > 0 || ascent_.has_semidefinite() || ascent_.rows().all().empty() || at_root_) separate(team);
  estimate_ = ascent_.climb(at_root_ ? pacing_.root : pacing_.node, team);
  return judge(static_cast<double>(target - 1));
}

// An estimate that has reached the goal may be wrong, so it too must stall in the end.
FractionalPacking::Trend FractionalPacking::judge(double goal) {
  const auto paid = static_cast<double>(graph_.paid());
  const double level = std::min(estimate_, goal) + paid;
  history_.push_back(history_.empty() ? level : std::max(history_.back(), level));
  const Trend going_on = estimate_ > goal ? Trend::kReached : Trend::kRising;
  const int window =
      at_root_ ? std::max(pacing_.root_window, rounds_ / tuning::kRoundsPerRootWindow) : tuning::kNodeWindow;
  if (std::ssize(history_) <= window) return going_on;

  const double gain = history_.back() - history_.end()[-1 - window];
  const double gap = std::abs(goal + paid - history_.back());
  if (!thorough_ && gain <= tuning::kThoroughBelow * gap) {
    thorough_ = true;
    return going_on;
  }
  const bool hopeful = goal - ascent_.point_cost() < tuning::kHopefulWithin * (goal - estimate_);
  const double enough = (at_root_ ? pacing_.root_stall_below : pacing_.node_stall_below) *
                        (hopeful ? tuning::kHopefulPatience : 1);
  return gain > enough * gap ? going_on : Trend::kStalled;
}

bool FractionalPacking::add_semidefinite() {
  const std::size_t size = graph_.vertices().size();
  if (!at_root_ || pacing_.scales_steps || ascent_.has_semidefinite() || size < tuning::kLeastGramGraph ||
      size > tuning::kLargestGramGraph)
    return false;
  start_semidefinite({});
  history_.clear();
  return true;
}

void FractionalPacking::start_semidefinite(std::span<const float> start) {
  pacing_ = pacing_for_semidefinite();
  ascent_.add_semidefinite(graph_.vertices(), start);
}

bool FractionalPacking::escalate() { return at_root_ && bring_in_all(); }

bool FractionalPacking::bring_in_all() {
  bool any = false;
  for (const std::unique_ptr<Separation>& separation : separations_) any = separation->escalate() || any;
  if (!any) return false;
  is_escalated_ = true;
  history_.clear();
  ascent_.set_damping(tuning::kDampingWithStars);
  return true;
}

bool FractionalPacking::worth_fixing(Weight target) {
  const double gap = static_cast<double>(target - 1) - estimate_;
  if (!at_root_ || gap > tuning::kFixAtGap * fixed_at_gap_) return false;
  fixed_at_gap_ = gap;
  return true;
}

const ExactBound& FractionalPacking::evaluate() {
  ascent_.evaluate(exact_);
  return exact_;
}

}  // namespace cledit::detail
