// Kernelization by edge cuts (Cao and Chen 2012).
//
// Cao and Chen's rule at a node of the search that holds its graph as a matrix. This general form also works
// with zero weights.
//
// Let N = N[v], and rho twice the weight of the non-edges inside N plus the weight of the edges leaving
// it. If every cut of N weighs at least rho in magnitudes, a solution that splits N pays at least as much
// on the pairs that touch N as making N a cluster does. So N is merged. The paper's later steps follow
// from the merged row: a non-edge that outweighs all edges of its vertex is forbidden, and a vertex
// without edges is a cluster.
#pragma once

#include <vector>

#include "kernel/proof/proof_log.hpp"
#include "kernel/support/work.hpp"
#include "kernel/working/dense_graph.hpp"

namespace cledit::detail {

class MatrixNodeRule {
 public:
  // Applies the rule to a fixed point or until the stop, testing only around rows that changed. Returns how
  // often it fired.
  std::size_t apply(DenseGraph& graph, ProofLog& proof, Meter& meter);

 private:
  bool is_reducible(const DenseGraph& graph, Vertex v, Meter& meter);
  void fire(DenseGraph& graph, Vertex v, ProofLog& proof);

  std::vector<Word> changed_;
  std::vector<Word> suspects_;
  std::vector<Word> inside_;
  std::vector<Vertex> members_;
  std::vector<Vertex> heavy_;
};

}  // namespace cledit::detail
