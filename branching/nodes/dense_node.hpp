// A node whose graph is a matrix. It bounds by stars and short general conflicts, and by cycles where
// non-edges are light.
#pragma once

#include <memory>

#include "branching/bounds/disjoint/disjoint_packing.hpp"
#include "branching/incumbent/annealer.hpp"
#include "branching/nodes/node.hpp"
#include "kernel/matrix_node_rule.hpp"

namespace cledit::detail {

class DenseNode : public Node {
 public:
  explicit DenseNode(Incumbent& incumbent);

  std::unique_ptr<Node> copy() const override { return std::make_unique<DenseNode>(*this); }
  DenseGraph& graph() override { return graph_; }

  void reduce(ProofLog& proof, RuleCounts& counts, Meter& meter) override;
  const DisjointBound* pack_disjoint(WarmStart* start, Meter& meter) override;
  FractionalPacking make_packing(const Limits& limits, std::uint64_t seed) const override;
  bool is_worth_fixing(const Fixings& fixings) const override;
  void log_fixings(ProofLog& proof, const Packing& packing, Weight target,
                   const Fixings& fixings) const override;
  Pair branching_edge(const Ascent* ascent) const override;
  Clustering round(const Ascent& ascent, Random& random) const override;
  Work offer(const Clustering& labels, Random& random, const Stop& stop) override;

 private:
  Incumbent& incumbent_;
  DenseGraph graph_;
  MatrixNodeRule edge_cut_;
  DisjointPacking disjoint_;
  Annealer polisher_;
};

}  // namespace cledit::detail
