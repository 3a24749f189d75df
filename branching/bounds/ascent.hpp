// Searches for the multipliers of a fractional packing, by proximal coordinate ascent.
//
// With r_uv = w_uv + sum y b_u b_v, every clustering costs at least
//     L = sum max(0, w_uv) - sum y slack(b) - sum max(0, r_uv),      forbidden pairs left out,
// for any multipliers y >= 0. So y is sought in floating point, and only evaluate() has to be exact.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "branching/bounds/pair_index.hpp"
#include "branching/bounds/sweep.hpp"
#include "branching/work.hpp"
#include "kernel/proof/packing.hpp"
#include "kernel/support/stop.hpp"

namespace cledit::detail {

struct PairValue {
  Vertex u;
  Vertex v;
  float x;
};

// Where an ascent stood, in terms that survive merging and dropping vertices.
struct WarmStart {
  ConflictList<double> conflicts;
  std::vector<PairValue> point;  // The pairs with x > 0. If there are no conflicts, the edges are used.
  float sigma = 0;
  double unit = 0;

  // `image` gives each vertex its new name, or kNoVertex to drop it.
  WarmStart renamed(std::span<const Vertex> image) const;
};

// L and r of one packing, in units of 2^-shift.
struct ExactBound {
  Packing packing;
  Wide scaled = 0;
  std::vector<Wide> reduced;  // By slot.

  // Costs are integers, so L rounds up.
  Weight rounded() const;
};

// Holds a slot for each edge and for each other pair that some conflict uses.
class Ascent {
 public:
  struct Pace {
    int centres;
    float sigma_growth;
    float averaging;
  };
  // Past `bytes` no conflict is added. After `stop` nothing but evaluate() does all its work.
  struct Limits {
    std::size_t bytes = std::size_t{1} << 30;
    Stop stop;
  };
  using Lookup = std::function<Weight(Vertex, Vertex)>;

  Ascent(Vertex capacity, bool dense, Lookup lookup, Limits limits, std::uint64_t seed);

  // `target` is the bound that is wanted.
  void load(std::span<const Pair> edges, const WarmStart& start, Weight target);
  WarmStart save() const;

  // Adds the conflicts that are new, at multiplier 0.
  void add(const ConflictList<float>& conflicts);
  // Sweeps the conflicts around a few centres in turn, each the point that the last led to. Returns L
  // for the averaged multipliers, in floating point.
  double climb(const Pace& pace, const Team& team);
  // Makes the present point the centre of the next sweeps.
  void recentre(float sigma);
  // Drops the conflicts that have stayed at 0.
  void drop_idle();

  // The cost of the averaged point.
  double point_cost() const;
  void evaluate(ExactBound& bound);

  std::size_t slot_count() const { return levels_.size(); }
  bool can_hold(std::size_t rows, std::size_t cells, std::size_t slots) const;
  std::size_t cell_count() const { return cells_.size(); }
  std::size_t row_count() const { return rows_.size(); }
  // The averaged point.
  PairValue value(std::size_t slot) const { return {ends_[slot].u, ends_[slot].v, mean_point_[slot]}; }
  // slot_count() or more for a pair without a slot.
  std::size_t find_slot(Vertex u, Vertex v) const { return index_.find(u, v); }
  // For each slot, the summed multipliers of the conflicts that use it.
  void loads(std::vector<float>& by_slot) const;
  Work take_work() { return std::exchange(work_, 0); }

 private:
  static constexpr std::uint32_t kForbiddenSlot = PairIndex::kAbsent - 1;

  std::uint32_t slot(Vertex u, Vertex v);
  // A weight beyond the target adds nothing to the bound, and would swamp the others in floating point.
  double capped(Weight weight) const {
    return std::clamp(static_cast<double>(weight), -heaviest_, heaviest_);
  }
  bool is_full() const { return !can_hold(row_count(), cell_count(), slot_count()); }
  bool stopped_at(std::size_t step) const { return step % 1024 == 1023 && limits_.stop.reached(); }
  void add_row(std::span<const Term> terms, float multiplier);
  void refresh();
  void compact();
  void sweep(const Team& team);
  std::span<const Cell> cells(const Row& row) const {
    return std::span(cells_).subspan(row.first_cell, row.cells);
  }
  std::span<const Term> terms(const Row& row) const {
    return std::span(terms_).subspan(row.first_term, row.terms);
  }

  Lookup lookup_;
  Limits limits_;
  Random random_;
  double unit_ = 1;  // Floating-point weights and multipliers count in this.
  double heaviest_ = 1;
  float sigma_ = 0;
  Work work_ = 0;

  PairIndex index_;
  std::vector<Pair> ends_;
  std::vector<Weight> weights_;
  std::vector<float> centre_;
  std::vector<float> levels_;
  double edge_weight_ = 0;

  std::vector<Row> rows_;
  std::vector<Cell> cells_;
  std::vector<Term> terms_;
  KeyTable row_of_hash_;
  std::vector<Sweeper> sweepers_;  // One for each thread, as are the copies of levels_.
  std::vector<std::vector<float>> copies_;
  std::vector<float> mean_reduced_;
  std::vector<float> mean_point_;
  int centres_ = 0;
  int climbs_ = 0;
};

}  // namespace cledit::detail
