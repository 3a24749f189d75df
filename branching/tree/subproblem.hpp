// A piece or a region of a node, as an instance with a search of its own.
#pragma once

#include <memory>

#include "branching/nodes/forms.hpp"
#include "branching/prover.hpp"

namespace cledit::detail {

// A search contains searches. Those that start one get this, so that they need not know it.
using StartSearch = std::unique_ptr<Prover>(Assignment assignment, Form form, bool is_root);

// What a search passes on to those that it starts.
struct Lineage {
  Ascent::Limits limits;
  bool fractional;
  Form form;  // A search on lists starts a matrix only if it is small.
  bool is_root;
  Random& random;
  const ProofLog& proof;
  StartSearch* start_search;
};

class Subproblem {
 public:
  // `start` is any clustering of `graph`. A solution within `tolerance` of the optimum counts as proven.
  Subproblem(Graph graph, const Clustering& start, Weight tolerance, WarmStart warm_start,
             const Lineage& lineage);
  Subproblem(const Subproblem&) = delete;
  Subproblem& operator=(const Subproblem&) = delete;

  Work advance(Work quota, const Team& team);
  // All that advance() has done.
  Work work() const { return work_; }
  Prover& search() const { return *search_; }
  const Incumbent& incumbent() const { return incumbent_; }
  const ProofLog& proof() const { return proof_; }
  bool is_solved() const { return search_->bound() >= incumbent_.cutoff(); }
  // Ends its proof, and adds its counts. Its root is the node that started it.
  void finish(SearchStatistics& statistics);

 private:
  Graph graph_;
  Incumbent incumbent_;
  ProofLog proof_;
  std::unique_ptr<Prover> search_;
  Work set_up_work_ = 0;
  Work work_ = 0;
};

}  // namespace cledit::detail
