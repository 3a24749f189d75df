// A piece or a region of a node, as an instance with a search of its own.
#pragma once

#include <memory>

#include "branching/nodes/forms.hpp"
#include "branching/subsolver.hpp"
#include "kernel/rule_counts.hpp"

namespace cledit::detail {

struct SearchStatistics {
  std::uint64_t nodes = 0;
  std::uint64_t shared_rounds = 0;  // Rounds of bounding that several threads did together.
  RuleCounts root;
  RuleCounts below_root;

  SearchStatistics& operator+=(const SearchStatistics& other) {
    nodes += other.nodes;
    shared_rounds += other.shared_rounds;
    root += other.root;
    below_root += other.below_root;
    return *this;
  }
};

// A search contains searches. Its parts know those by this alone, so that no includes form a cycle.
class InnerSearch {
 public:
  virtual ~InnerSearch() = default;

  // Goes on for about `quota`, and returns the work done.
  virtual Work advance(Work quota, const Team& team) = 0;
  // No solution in its part of the tree costs less.
  virtual Weight bound() const = 0;
  // It has finished or wound down, or its open branches have filled the memory.
  virtual bool stalled() const = 0;
  // Ends its proof where it stands.
  virtual void abandon() = 0;
  virtual SearchStatistics statistics() const = 0;
};

using StartSearch = std::unique_ptr<InnerSearch>(const Assignment& assignment, Form form, WarmStart start,
                                                 bool is_root);

// What a search passes on to those that it starts.
struct Lineage {
  Limits limits;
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
  InnerSearch& search() const { return *search_; }
  const Incumbent& incumbent() const { return incumbent_; }
  const ProofLog& proof() const { return proof_; }
  bool is_solved() const { return search_->bound() >= incumbent_.cutoff(); }
  // Ends its proof, and adds its counts. Its root is the node that started it.
  void finish(SearchStatistics& statistics);

 private:
  Graph graph_;
  Incumbent incumbent_;
  ProofLog proof_;
  std::unique_ptr<InnerSearch> search_;
  Work set_up_work_ = 0;
  Work work_ = 0;
};

}  // namespace cledit::detail
