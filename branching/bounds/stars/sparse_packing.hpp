// Dual ascent on 2-partition inequalities with one centre (Grötschel and Wakabayashi 1989).
//
// A fractional packing of stars for a component that is too large to be held as a matrix.
#pragma once

#include <optional>

#include "branching/bounds/history.hpp"
#include "branching/bounds/round.hpp"
#include "branching/bounds/stars/star_separation.hpp"
#include "branching/subsolver.hpp"
#include "kernel/model/pair_filter.hpp"

namespace cledit::detail {

class SparsePacking : public Subsolver {
 public:
  // No search follows the packing of a core. So it is more patient, and also seeks general conflicts in the
  // `core`, which is the assignment's graph as lists.
  SparsePacking(const Assignment& assignment, WarmStart start, const WorkingGraph* core = nullptr);

  Work advance(Work quota, const Team& team) override;
  double appetite() const override { return stalled_ && !is_evaluation_due_ ? 0 : 1; }
  Weight bound() const override { return bound_; }
  ProofLog proof() const override { return proof_; }
  void flush() override;
  std::size_t rounds() const { return rounds_; }
  bool stalled() const { return stalled_; }
  const Ascent& ascent() const { return ascent_; }
  Ascent& ascent() { return ascent_; }

 private:
  void load(const WarmStart& start, const Team& team);
  void prepare_round(const Team& team);
  bool is_slow(double share) const;
  // Semidefinite vectors or another family of conflicts, if the stars have slowed down.
  bool brings_in_more(double gap);
  void judge(double estimate);
  // Evaluates the multipliers as they stand, and keeps them if they raise bound().
  void evaluate(const Team& team);

  const Incumbent& incumbent_;
  const Graph& graph_;
  PairFilter listed_{graph_};
  Stop stop_;
  Random random_;
  ProofLog proof_;
  Bulletin* bulletin_;
  Ascent ascent_;
  Separations stars_;
  std::optional<Round> round_;
  History history_;  // Since more was last brought in.
  std::size_t rounds_ = 0;
  double edge_weight_ = 0;
  int centres_ = 6;  // Of the next round.
  std::size_t slots_in_use_ = 0;
  Weight bound_ = 0;
  std::size_t evaluated_at_ = 0;    // The round.
  std::optional<WarmStart> start_;  // While it waits to be loaded.
  bool fits_team_;
  bool is_core_;  // Then only the prices read its multipliers, and bound() stays as it is.
  bool is_picky_ = true;
  bool is_evaluation_due_ = false;
  bool stalled_ = false;
};

}  // namespace cledit::detail
