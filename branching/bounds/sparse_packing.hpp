// A fractional packing of stars for a component that is too large to be held as a matrix.
#pragma once

#include <vector>

#include "branching/bounds/sparse_separator.hpp"
#include "kernel/graph.hpp"
#include "kernel/proof_log.hpp"

namespace cledit::detail {

class SparsePacking {
 public:
  // `graph` has no infinite edges.
  SparsePacking(const Graph& graph, const Ascent::Limits& limits, std::uint64_t seed, ProofLog proof);

  // One round towards a bound of `target`. Returns the work done.
  Work improve(Weight target, const Team& team = {});
  // Evaluates the multipliers as they stand, and keeps them if they raise bound().
  void record_bound();
  Weight bound() const { return bound_; }
  bool stalled() const { return stalled_; }
  WarmStart save() const { return ascent_.save(); }

 private:
  void load(const WarmStart& start);

  const Graph& graph_;
  Stop stop_;
  Random random_;
  ProofLog proof_;
  Ascent ascent_;
  std::vector<SparseSeparator> separators_;
  std::vector<double> history_;
  std::size_t slots_in_use_ = 0;
  Weight bound_ = 0;
  bool stalled_ = false;
};

}  // namespace cledit::detail
