#include "branching/bounds/fractional_packing.hpp"

#include <cmath>

#include "branching/bounds/separation.hpp"
#include "branching/tuning.hpp"

namespace cledit::detail {

FractionalPacking::FractionalPacking(const DenseGraph& graph, const Ascent::Limits& limits,
                                     std::uint64_t seed)
    : graph_(graph),
      stop_(limits.stop),
      random_(seed),
      ascent_(
          graph.capacity(), true, [&graph](Vertex u, Vertex v) { return graph.weight(u, v); }, limits,
          random_.next()),
      image_(graph.capacity()),
      position_(graph.capacity()) {}

void FractionalPacking::load(const WarmStart& start, Weight target, bool at_root, bool same_node) {
  for (Vertex v = 0; v < graph_.capacity(); ++v) {
    const Vertex image = graph_.representative(v);
    image_[v] = test_bit(graph_.present(), image) ? image : kNoVertex;
  }
  edges_.clear();
  for (Vertex i = 0; i < graph_.vertices().size(); ++i) {
    const Vertex u = graph_.vertices()[i];
    position_[u] = i;
    graph_.for_each_neighbour(u, [&](Vertex v) {
      if (u < v) edges_.push_back({u, v});
    });
  }
  at_root_ = at_root;
  if (start.sigma == 0) {
    WarmStart cold;
    cold.sigma = tuning::kFirstSigma;
    ascent_.load(edges_, cold, target);
  } else {
    ascent_.load(edges_, start.renamed(image_), target);
    if (!same_node && !at_root) ascent_.recentre(tuning::kNodeSigma);
  }
  if (!same_node) {
    history_.clear();
    walking_ = start.sigma != 0;
    rounds_ = 0;
    fixed_at_gap_ = HUGE_VAL;
  }
}

void FractionalPacking::separate(const Team& team) {
  ascent_.drop_idle();
  const auto effort = at_root_ ? DenseSeparator::Effort{tuning::kRootStars, walking_ ? tuning::kRootWalks : 0}
                               : DenseSeparator::Effort{tuning::kNodeStars, tuning::kNodeWalks};
  work_ += separate_in_shares(separators_, team, random_.next(), ascent_,
                              [&](DenseSeparator& separator, Share share, Random random) {
                                separator.load(ascent_, graph_.vertices(), position_);
                                return separator.separate(effort, share, random, stop_);
                              });
}

// A new node first lets the inherited conflicts respond to the branching.
FractionalPacking::Trend FractionalPacking::improve(Weight target, const Team& team) {
  if (rounds_++ > 0 || ascent_.rows().all().empty() || at_root_) separate(team);
  estimate_ = ascent_.climb(
      at_root_ ? Ascent::Pace{tuning::kRootCentres, tuning::kRootSigmaGrowth, tuning::kRootAveraging}
               : Ascent::Pace{tuning::kNodeCentres, tuning::kNodeSigmaGrowth, tuning::kNodeAveraging},
      team);
  return judge(static_cast<double>(target - 1));
}

// An estimate that has reached the goal may be wrong, so it too must stall in the end.
FractionalPacking::Trend FractionalPacking::judge(double goal) {
  const auto paid = static_cast<double>(graph_.paid());
  const double level = std::min(estimate_, goal) + paid;
  history_.push_back(history_.empty() ? level : std::max(history_.back(), level));
  const Trend going_on = estimate_ > goal ? Trend::kReached : Trend::kRising;
  const int window =
      at_root_ ? std::max(tuning::kRootWindow, rounds_ / tuning::kRoundsPerRootWindow) : tuning::kNodeWindow;
  if (rounds_ <= window) return going_on;

  const double gain = history_.back() - history_.end()[-1 - window];
  const double gap = std::abs(goal + paid - history_.back());
  if (!walking_ && gain <= tuning::kWalkBelow * gap) {
    walking_ = true;
    return going_on;
  }
  const bool hopeful = goal - ascent_.point_cost() < tuning::kHopefulWithin * (goal - estimate_);
  const double enough = (at_root_ ? tuning::kRootStallBelow : tuning::kNodeStallBelow) *
                        (hopeful ? tuning::kHopefulPatience : 1);
  return gain > enough * gap ? going_on : Trend::kStalled;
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

// Going against the sign of r_uv costs |r_uv| on top of L.
void FractionalPacking::fixings(Weight target, Fixings& fixings) const {
  fixings.together.clear();
  fixings.apart.clear();
  const int shift = exact_.packing.shift;
  const Wide room = (Wide{target - 1} << shift) - exact_.scaled;
  const std::vector<Vertex>& vertices = graph_.vertices();
  for (auto u = vertices.begin(); u != vertices.end(); ++u) {
    for (auto v = u + 1; v != vertices.end(); ++v) {
      const Weight weight = graph_.weight(*u, *v);
      if (weight == kForbidden) continue;
      const std::size_t slot = ascent_.rows().find_slot(*u, *v);
      const Wide reduced = slot < ascent_.slot_count() ? exact_.reduced[slot] : Wide{weight} << shift;
      if (reduced > room) fixings.together.push_back({*u, *v});
      if (-reduced > room) fixings.apart.push_back({*u, *v});
    }
  }
}

// Random pivots take the free vertices that the point mostly keeps with them.
void FractionalPacking::round(Clustering& labels) {
  std::vector<Vertex> pivots = graph_.vertices();
  random_.shuffle(pivots);
  for (const Vertex v : pivots) labels[v] = kNoVertex;
  const auto threshold = static_cast<float>(0.3 + 0.4 * random_.unit());
  for (const Vertex pivot : pivots) {
    if (labels[pivot] != kNoVertex) continue;
    labels[pivot] = pivot;
    for (const Vertex v : graph_.vertices()) {
      if (labels[v] != kNoVertex) continue;
      const std::size_t slot = ascent_.rows().find_slot(pivot, v);
      if (slot < ascent_.slot_count() && ascent_.value(slot).x > threshold) labels[v] = pivot;
    }
  }
}

}  // namespace cledit::detail
