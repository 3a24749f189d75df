// Dual ascent on 2-partition inequalities with one centre (Grötschel and Wakabayashi 1989).
//
// A fractional packing of stars for a component that is too large to be held as a matrix.
#pragma once

#include <optional>

#include <vector>

#include "branching/bounds/history.hpp"
#include "branching/bounds/stars/star_separation.hpp"
#include "branching/prover.hpp"

namespace cledit::detail {

class SparsePacking : public Prover {
 public:
  // No search follows the packing of a core, so that is more patient, and takes long stars from the start.
  enum class Role { kBeforeSearch, kCore };

  explicit SparsePacking(Assignment assignment, Role role = Role::kBeforeSearch);

  // One round.
  Work advance(Work quota, const Team& team) override;
  Weight bound() const override { return bound_; }
  bool stalled() const override { return stalled_; }
  WarmStart hand_over() override { return ascent_.save(); }
  bool wants_team() const override { return fits_team_; }
  void record_bound() override;
  void abandon() override { record_bound(); }
  Ascent& ascent() { return ascent_; }

 private:
  void load(const WarmStart& start, Weight target, const Team& team);
  // Evaluates the multipliers as they stand, and keeps them if they raise bound().
  void evaluate(const Team& team);

  const Incumbent& incumbent_;
  const Graph& graph_;
  Stop stop_;
  Random random_;
  ProofLog proof_;
  Ascent ascent_;
  SparseStars stars_;
  History history_;
  std::size_t slots_in_use_ = 0;
  Weight bound_ = 0;
  std::optional<WarmStart> start_;  // Until the first round.
  bool fits_team_;
  bool is_core_;  // Then only the prices read its multipliers, and bound() stays as it is.
  bool is_picky_;
  bool stalled_ = false;
};

}  // namespace cledit::detail
