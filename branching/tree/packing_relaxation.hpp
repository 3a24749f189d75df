// The bounds by packing conflicts, at a node of the search.
#pragma once

#include "branching/tree/node_state.hpp"
#include "branching/tree/region_round.hpp"
#include "branching/tree/relaxation.hpp"

namespace cledit::detail {

// The textbook bound: conflicts that share no weight.
class DisjointRelaxation final : public Relaxation {
 public:
  explicit DisjointRelaxation(NodeState& at) : at_(at) {}

  Verdict load(WarmStart& start, bool is_new_node, const Team& team) override;
  Verdict improve(Work /*quota*/, const Team& /*team*/) override { return Verdict::kStalled; }
  double estimate() const override { return 0; }
  Clustering round() override { return singletons(at_.graph.capacity()); }
  Pair branching_edge() override { return at_.node->branching_edge(nullptr); }
  WarmStart save() const override { return {}; }

 private:
  NodeState& at_;
};

// The disjoint packing, and then a fractional one. Where that stalls, it tries regions, the conflicts that
// were held back, and semidefinite vectors.
class PackingRelaxation final : public Relaxation {
 public:
  explicit PackingRelaxation(NodeState& at);

  Verdict load(WarmStart& start, bool is_new_node, const Team& team) override;
  Verdict improve(Work quota, const Team& team) override;
  void record_bound(const Team& team) override;
  Fixings fixings() override { return std::exchange(fixings_, {}); }
  double estimate() const override { return packing_.estimate(); }
  bool may_give_way() const override { return packing_.rounds() > 1 && hops_ == kFirstHops; }
  Clustering round() override { return at_.node->round(packing_.ascent(), at_.random); }
  Pair branching_edge() override;
  std::optional<Pair> undecided_pair() const override;
  WarmStart save() const override;

 private:
  void ask_for_help(const Team& team) const;
  void publish_if_due();
  Verdict climb(Work quota, const Team& team);
  bool fixes(const ExactBound& exact, Weight wanted);
  bool start_regions(const ExactBound& exact);
  Verdict solve_regions(Work quota, const Team& team);

  NodeState& at_;
  FractionalPacking packing_;
  Fixings fixings_;
  Work published_at_ = 0;
  std::optional<RegionRound> regions_;
  int hops_ = 0;  // Of the next regions.
  bool regions_pay_ = false;
  std::optional<Pair> edge_between_regions_;  // Where they have paid at this node.
};

}  // namespace cledit::detail
