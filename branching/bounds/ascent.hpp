// Lagrangian dual ascent by the proximal point method (Rockafellar 1976).
//
// Searches for the multipliers of a fractional packing, by proximal coordinate ascent.
//
// Any multipliers y >= 0 give a bound L (exact_bound.hpp). So y is sought in floating point, and only
// evaluate() has to be exact.
#pragma once

#include <algorithm>
#include <cassert>
#include <deque>
#include <optional>
#include <vector>

#include "branching/bounds/exact_bound.hpp"
#include "branching/bounds/screening.hpp"
#include "branching/bounds/stepper_team.hpp"
#include "branching/bounds/warm_start.hpp"
#include "kernel/support/stop.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {

CLEDIT_PARAMETER(float, kLastSigma, 2.0, 0.2, 20, "the step size up to which the ascent on stars grows");
CLEDIT_PARAMETER(unsigned, kRootWindow, 10, 1, 100,
                 "the rounds over which the progress of a packing at the root is judged");

// Holds a slot for each edge and for each other pair that some conflict uses.
class Ascent {
 public:
  struct Pace {
    int centres;
    float sigma_growth;
    float averaging;
    float last_sigma;
  };

  // Past the bytes of `limits` no conflict is added. After the stop, only evaluate() does all its work.
  Ascent(Vertex capacity, bool dense, RowStore::Lookup lookup, const Limits& limits, std::uint64_t seed);

  // From the next load() on, a light pair takes longer steps than a heavy one. Where most rows join a light
  // non-edge to heavy edges, no single step size would suit both.
  void scale_steps_by_weight() { scales_steps_ = true; }
  // For stars whose weights are alike. Elsewhere a round can use a pair up that it has left out.
  void screen() { screens_ = true; }
  // From the next load() on, solutions have at most so many clusters.
  void limit_clusters(std::size_t most) { rows_.limit_clusters(most); }
  // `edges` get slots at once, and may be non-edges too. `target` is the bound that is wanted.
  void load(std::span<const Pair> edges, const WarmStart& start, Weight target, const Team& team = {});
  // Semidefinite vectors join the conflicts, on the vertices at which the point is most fractional. A later
  // call gives them more vertices. Returns false if they do not suit the packing, or cannot grow.
  bool add_semidefinite();
  bool has_semidefinite() const { return gram_.has_value(); }
  double unit() const { return unit_; }
  WarmStart save() const;

  // Adds the conflicts that are new, at multiplier 0.
  void add(const ConflictList<float>& conflicts, const Team& team) { add_or_queue(conflicts, 0, team); }
  // add() and load() leave a backlog if they are given very many conflicts. It has to be added before a
  // climb.
  bool has_backlog() const { return !backlog_.empty(); }
  // Adds a part of it.
  void add_backlog(const Team& team);
  // A climb makes passes over the conflicts around a few centres in turn, each the point that the last led
  // to. This takes one step of a climb, always with a team of the same size. The last step returns L for the
  // averaged multipliers, in floating point. Until then, only load() may change the conflicts.
  std::optional<double> climb(const Pace& pace, const Team& team);
  // Makes the present point the centre of the next passes.
  void recentre(float sigma);
  // Drops the conflicts that have stayed at 0.
  void drop_idle();

  // The cost of the averaged point.
  double point_cost() const;
  // Where steps scale by weight, shortens them by about this factor from now on.
  void set_damping(float damping) { damping_ = damping; }
  void evaluate(ExactBound& bound, const Team& team = {});

  const RowStore& rows() const { return rows_; }
  std::size_t slot_count() const { return rows_.slot_count(); }
  // The averaged point.
  PairValue value(std::size_t slot) const {
    return {rows_.ends(slot).u, rows_.ends(slot).v, mean_point_[slot]};
  }
  // 0 for a pair without a slot.
  float x(Vertex u, Vertex v) const {
    const std::size_t slot = rows_.find_slot(u, v);
    return slot < slot_count() ? mean_point_[slot] : 0;
  }
  // For a later call of x().
  void prefetch(Pair pair) const { rows_.prefetch(pair); }
  // Where to seek conflicts in this round: wherever the point is undecided, and in turn elsewhere.
  std::vector<char> due_vertices() const;
  // For each slot, the summed multipliers of the conflicts that use it.
  std::vector<float> loads() const {
    return rows_.loads([this](std::size_t i) { return rows_.all()[i].multiplier; });
  }
  Work take_work() {
    return rows_.with_cache_misses(std::exchange(work_, 0)) + std::exchange(gram_work_, 0) +
           rows_.take_work();
  }

 private:
  struct Climb {
    Work live_cells;
    int centres_left;
    float kept = 1;  // The share of their old values that the averages have kept.
  };

  // A weight beyond the target adds nothing to the bound, and would swamp the others in floating point.
  double capped(Weight weight) const {
    return std::clamp(static_cast<double>(weight), -heaviest_, heaviest_);
  }
  bool stopped_at(std::size_t step) const { return step % 1024 == 1023 && stop_.reached(); }
  float scale(std::size_t slot) const { return scales_.empty() ? 1 : scales_[slot]; }
  void adopt_new_slots();
  std::vector<Vertex> most_fractional(std::span<const Vertex> chosen);
  bool start_semidefinite(std::span<const Vertex> vertices, std::span<const float> start);
  void refresh(const Team& team = {});
  template <class Multiplier>
  void add_or_queue(const ConflictList<Multiplier>& conflicts, double factor, const Team& team) {
    assert(!climb_);
    std::size_t next = has_backlog() ? 0 : rows_.add(conflicts, 0, factor, team);
    adopt_new_slots();
    if (next == conflicts.size()) return;
    ConflictList<double>& rest = backlog_.emplace_back();
    for (; next < conflicts.size(); ++next)
      rest.add(conflicts.terms(next), factor * conflicts.multiplier(next));
  }
  void begin_climb(const Pace& pace, const Team& team);
  void step_around_centre(const Pace& pace, const Team& team);
  double end_climb(const Team& team);
  float next_sigma(const Pace& pace) const { return std::min(sigma_ * pace.sigma_growth, pace.last_sigma); }

  Stop stop_;
  Random random_;
  double unit_ = 1;  // Floating-point weights and multipliers count in this.
  double heaviest_ = 1;
  float sigma_ = 0;
  Work work_ = 0;
  Work gram_work_ = 0;  // It reads memory in order, so its cache misses do not count.

  Vertex capacity_;
  RowStore rows_;
  std::deque<ConflictList<double>> backlog_;
  std::size_t next_in_backlog_ = 0;
  bool has_loaded_ = true;  // Whether z reflects all multipliers of the warm start.
  std::optional<Climb> climb_;
  std::optional<Gram> gram_;
  std::vector<float> weights_;  // By slot, in the unit.
  std::vector<float> centre_;   // x0.
  std::vector<float> levels_;   // z = x0 + sigma r.
  bool scales_steps_ = false;
  std::vector<float> scales_;  // If so, each slot's factor on sigma.
  double edge_weight_ = 0;
  bool screens_ = false;
  Screening screening_;
  StepperTeam steppers_;
  std::vector<float> mean_reduced_;  // Times the scale.
  std::vector<float> mean_point_;
  int centres_ = 0;
  int climbs_ = 0;
  float damping_ = 1;
};

}  // namespace cledit::detail
