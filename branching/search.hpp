// Branch and bound on conflict triples, for one component.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "branching/bounds/disjoint/disjoint_packing.hpp"
#include "branching/bounds/fractional_packing.hpp"
#include "branching/incumbent/annealer.hpp"
#include "branching/prover.hpp"
#include "kernel/dense_edge_cut.hpp"

namespace cledit::detail {

// Depth first, the merge before the forbid. It can pause between any two rounds of bounding.
class Search : public Prover {
 public:
  explicit Search(Assignment assignment);
  // `graph` began as that of the incumbent, which it is if there is none.
  Search(Assignment assignment, std::optional<DenseGraph> graph, bool is_root);
  ~Search() override;

  Work advance(Work quota, const Team& team) override;
  // No solution in its part of the tree costs less.
  Weight bound() const override;
  bool stalled() const override { return finished_; }
  // While it is still at its root, with a packing that is worth sharing.
  bool wants_team() const override;
  // Hands the open branch nearest the root to a new search, whose proof joins this one's.
  std::unique_ptr<Prover> split() override;
  void abandon() override;
  SearchStatistics statistics() const override { return statistics_; }

 private:
  // The forbid side of a branching whose merge side is being searched.
  struct OpenBranch {
    Pair edge;
    std::size_t mark;
    WarmStart warm_start;
    Weight bound;
    ProofLog proof;  // Once it is given away.
  };
  enum class Verdict { kClosed, kContinue, kBranch };

  struct Part;

  Verdict reduce();
  Verdict bound_fractionally(const Team& team);
  void branch();
  void backtrack();

  void enter_node();
  void start_part(std::vector<Vertex> vertices);
  Verdict advance_part(Work quota, const Team& team);
  void record_bound();
  bool raise_bound(Weight beyond_paid, const Packing& packing);
  std::optional<Verdict> fix_pairs(const ExactBound& exact);
  void offer_rounding();
  void offer_leaf();
  void leave_merge_side();
  Assignment assign(Incumbent& incumbent, ProofLog proof, Weight bound, WarmStart start);
  bool can_split() const { return given_away_ < open_.size(); }
  const Stop& stop() const { return limits_.stop; }
  RuleCounts& counts() { return is_root_ ? statistics_.root : statistics_.below_root; }

  DenseGraph graph_;
  Incumbent& incumbent_;
  Ascent::Limits limits_;
  Random random_;
  ProofLog proof_;
  DenseEdgeCut edge_cut_;
  DisjointPacking disjoint_;
  std::optional<FractionalPacking> fractional_;
  Annealer polisher_;
  Fixings fixings_;

  std::vector<OpenBranch> open_;
  std::size_t given_away_ = 0;  // So many of the first open branches belong to other searches.

  // The node at hand.
  WarmStart warm_start_;
  Weight bound_;  // Only what the proof holds.
  bool is_root_;
  bool is_reduced_ = false;
  bool is_new_ = true;
  std::unique_ptr<Part> part_;

  bool finished_ = false;
  Work work_ = 0;
  Work total_work_ = 0;
  Work recorded_at_ = 0;
  SearchStatistics statistics_;
};

}  // namespace cledit::detail
