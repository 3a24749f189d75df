// Branch and bound on conflict triples, for one component.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "branching/bounds/disjoint/disjoint_packing.hpp"
#include "branching/bounds/fractional_packing.hpp"
#include "branching/incumbent/annealer.hpp"
#include "branching/incumbent/incumbent.hpp"
#include "kernel/dense_edge_cut.hpp"
#include "kernel/rule_counts.hpp"

namespace cledit::detail {

struct SearchStatistics {
  std::uint64_t nodes = 0;
  RuleCounts root;
  RuleCounts below_root;

  SearchStatistics& operator+=(const SearchStatistics& other) {
    nodes += other.nodes;
    root += other.root;
    below_root += other.below_root;
    return *this;
  }
};

// A part of the search tree. It refers to nothing outside itself.
struct Subtree {
  DenseGraph graph;
  WarmStart warm_start;
  Weight bound = 0;  // Proven for all its solutions.
  bool is_root = true;
};

// Depth first, the merge before the forbid. It can pause between any two rounds of bounding.
class Search {
 public:
  struct Settings {
    bool fractional = true;
    std::uint64_t seed = 0;
    Ascent::Limits limits;
  };

  // The subtree's graph began as incumbent.graph().
  Search(Subtree subtree, Incumbent& incumbent, Settings settings, ProofLog proof);
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  ~Search();

  // Goes on for about `quota`, and returns the work done.
  Work advance(Work quota, const Team& team = {});
  // Whether it is still at its root, with a packing that is worth sharing.
  bool wants_team() const;
  bool finished() const { return finished_; }
  // No solution that is still to be looked at costs less.
  Weight bound() const;
  const SearchStatistics& statistics() const { return statistics_; }

  bool can_split() const { return given_away_ < open_.size(); }
  // Hands the open branch nearest the root to a new search, whose proof joins this one's.
  std::unique_ptr<Search> split();
  // Ends the proof of an unfinished search where it stands.
  void abandon();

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
  Settings child_settings() { return {settings_.fractional, random_.next(), settings_.limits}; }
  const Stop& stop() const { return settings_.limits.stop; }
  RuleCounts& counts() { return is_root_ ? statistics_.root : statistics_.below_root; }

  DenseGraph graph_;
  Incumbent& incumbent_;
  Settings settings_;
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
