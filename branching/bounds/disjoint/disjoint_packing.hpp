// The textbook bound: conflict triples that share no weight. Each costs the weight that it takes.
#pragma once

#include "kernel/model/dense_graph.hpp"
#include "kernel/proof/packing.hpp"

namespace cledit::detail {

class DisjointPacking {
 public:
  // Packs greedily, and returns a lower bound on the cost beyond graph.paid().
  Weight pack(const DenseGraph& graph);
  const Packing& packing() const { return packing_; }

 private:
  Packing packing_;
  std::vector<Weight> unused_;
  std::vector<Word> open_edges_;
  std::vector<Word> open_gaps_;
};

}  // namespace cledit::detail
