// A node whose graph is held as lists. It bounds by cycles where non-edges are light, and by stars unless
// they are free.
#pragma once

#include <memory>

#include "branching/nodes/node.hpp"
#include "kernel/working/sparse_graph.hpp"

namespace cledit::detail {

class SparseNode : public Node {
 public:
  explicit SparseNode(Incumbent& incumbent) : incumbent_(incumbent), graph_(incumbent.graph()) {}

  std::unique_ptr<Node> copy() const override { return std::make_unique<SparseNode>(*this); }
  SparseGraph& graph() override { return graph_; }
  std::size_t trail_bytes() const override { return graph_.trail_bytes(); }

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
  SparseGraph graph_;
  DisjointBound disjoint_;
};

}  // namespace cledit::detail
