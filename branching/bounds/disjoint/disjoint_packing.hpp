// Packing conflict triples (Bläsius et al. 2022).
//
// The textbook bound: conflict triples that share no weight. Each costs the weight that it takes.
#pragma once

#include "kernel/proof/packing.hpp"
#include "kernel/support/work.hpp"
#include "kernel/working/dense_graph.hpp"

namespace cledit::detail {

class DisjointPacking {
 public:
  // Packs greedily, until the stop. The bound is on the cost beyond graph.paid().
  const DisjointBound& pack(const DenseGraph& graph, Meter& meter);

 private:
  DisjointBound packed_;
  std::vector<Weight> unused_;
  std::vector<Word> open_edges_;
  std::vector<Word> open_gaps_;
};

}  // namespace cledit::detail
