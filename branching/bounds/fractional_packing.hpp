// The fractional packing at a node of the search: rounds of ascent and separation, and what follows
// from the result.
#pragma once

#include <optional>
#include <vector>

#include "branching/bounds/history.hpp"
#include "branching/bounds/round.hpp"
#include "kernel/working/working_graph.hpp"

namespace cledit::detail {

// How the ascent is paced. Long cycles and dense stars want different values.
struct Pacing {
  Ascent::Pace root;
  Ascent::Pace node;
  float first_sigma;
  float node_sigma;
  unsigned root_window;
  double root_stall_below;
  double node_stall_below;
  bool scales_steps;
};

Pacing pacing_for_stars();
Pacing pacing_for_cycles();

class FractionalPacking {
 public:
  enum class Trend { kInRound, kReached, kRising, kStalled };

  // With `as_table`, slots are found through a matrix.
  FractionalPacking(const WorkingGraph& graph, bool as_table, Separations separations, const Pacing& pacing,
                    const Limits& limits, std::uint64_t seed);

  // Starts on the graph as it now stands.
  void load(const WarmStart& start, Weight target, bool at_root, bool same_node, const Team& team = {});
  WarmStart save() const;

  // Works towards a bound of `target` until the round ends, or for about `quota`. Like all bounds here, the
  // target leaves out graph.paid(). kReached is a floating-point opinion.
  Trend improve(Weight target, const Team& team = {}, Work quota = kNoQuota);
  // Brings in the next family of conflicts that was held back, if there is one. It is dropped if the bound
  // then falls.
  bool escalate();
  // At a root, as Ascent::add_semidefinite().
  bool add_semidefinite();
  // Whether the gap has shrunk enough since the last call for more pairs to be fixed.
  bool worth_fixing(Weight target);
  const ExactBound& evaluate(const Team& team = {});

  const Ascent& ascent() const { return ascent_; }
  double estimate() const { return estimate_; }
  // Whether what evaluate() last gave holds only under the limits on clusters.
  bool uses_limits() const { return exact_.packing.uses_limits; }
  unsigned rounds() const { return rounds_; }
  Work take_work() { return std::exchange(work_, 0) + ascent_.take_work(); }

 private:
  // A good state at a root, to which the ascent goes back if it falls.
  struct Foothold {
    WarmStart start;
    double estimate;
  };

  bool takes_all_pairs() const;
  std::vector<Pair> edges_in_use() const;
  bool bring_in_next();
  bool has_fallen(double goal);
  void recover(Weight target);
  void begin_round(double goal, unsigned threads);
  Ascent::Pace pace_after(Work separation) const;
  bool is_hopeful(double goal) const;
  double root_stall_below(double goal) const;
  Trend judge(double goal);

  const WorkingGraph& graph_;
  Separations separations_;
  Pacing pacing_;
  Stop stop_;
  Random random_;
  Ascent ascent_;
  std::optional<Round> round_;
  ExactBound exact_;
  History history_;
  std::optional<Foothold> foothold_;
  unsigned rounds_fallen_ = 0;
  const Separation* on_trial_ = nullptr;  // The family that has joined last.
  float damping_ = 1;
  float damping_before_trial_ = 1;
  bool at_root_ = true;
  bool thorough_ = false;
  bool is_escalated_ = false;
  unsigned rounds_ = 0;
  double fixed_at_gap_ = 0;
  double estimate_ = 0;
  Work work_ = 0;
};

}  // namespace cledit::detail
