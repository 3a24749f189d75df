// A fractional packing of stars for a component that is too large to be held as a matrix.
#pragma once

#include <optional>

#include <vector>

#include "branching/bounds/stars/sparse_separator.hpp"
#include "kernel/model/graph.hpp"
#include "kernel/proof/proof_log.hpp"

namespace cledit::detail {

class SparsePacking {
 public:
  // `graph` has no infinite edges.
  SparsePacking(const Graph& graph, const Ascent::Limits& limits, std::uint64_t seed, ProofLog proof);

  // One round towards a bound of `target`. The first packs disjoint stars. Returns the work done.
  Work improve(Weight target, const Team& team = {});
  Weight bound() const { return bound_; }
  bool stalled() const { return stalled_; }
  WarmStart save() const { return ascent_.save(); }

 private:
  Work begin();
  void load(const WarmStart& start, Weight target);
  // Evaluates the multipliers as they stand, and keeps them if they raise bound().
  void record_bound();

  const Graph& graph_;
  Stop stop_;
  Random random_;
  ProofLog proof_;
  Ascent ascent_;
  std::vector<SparseSeparator> separators_;
  std::vector<double> history_;
  std::size_t slots_in_use_ = 0;
  Weight bound_ = 0;
  std::optional<WarmStart> start_;  // Between the first round and the second.
  bool has_begun_ = false;
  bool is_picky_ = true;
  bool stalled_ = false;
};

}  // namespace cledit::detail
