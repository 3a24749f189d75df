// The fractional packing at a node of the search: rounds of ascent and separation, and what follows
// from the result.
#pragma once

#include <vector>

#include "branching/bounds/stars/dense_separator.hpp"
#include "kernel/model/dense_graph.hpp"

namespace cledit::detail {

struct Fixings {
  std::vector<Pair> together;
  std::vector<Pair> apart;
};

class FractionalPacking {
 public:
  enum class Trend { kReached, kRising, kStalled };

  FractionalPacking(const DenseGraph& graph, const Ascent::Limits& limits, std::uint64_t seed);

  // Starts on the graph as it now stands.
  void load(const WarmStart& start, Weight target, bool at_root, bool same_node);
  WarmStart save() const { return ascent_.save(); }

  // One round towards a bound of `target`, which like all bounds here leaves out graph.paid().
  // kReached is a floating-point opinion.
  Trend improve(Weight target, const Team& team = {});
  // Whether the gap has shrunk enough since the last call for more pairs to be fixed.
  bool worth_fixing(Weight target);
  const ExactBound& evaluate();
  // The pairs that are settled in each solution cheaper than `target`, by the last evaluate().
  void fixings(Weight target, Fixings& fixings) const;

  // A clustering near the fractional point; labels are given for the present vertices only.
  void round(Clustering& labels);
  const Ascent& ascent() const { return ascent_; }
  int rounds() const { return rounds_; }
  Work take_work() { return std::exchange(work_, 0) + ascent_.take_work(); }

 private:
  void separate(const Team& team);
  Trend judge(double goal);

  const DenseGraph& graph_;
  Stop stop_;
  Random random_;
  Ascent ascent_;
  std::vector<DenseSeparator> separators_;
  ExactBound exact_;
  std::vector<Pair> edges_;
  std::vector<Vertex> image_;
  std::vector<Vertex> position_;
  std::vector<double> history_;
  bool at_root_ = true;
  bool walking_ = false;
  int rounds_ = 0;
  double fixed_at_gap_ = 0;
  double estimate_ = 0;
  Work work_ = 0;
};

}  // namespace cledit::detail
