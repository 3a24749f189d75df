// The bound by prices at a node of the search, for the small graphs on which it beats a packing.
#pragma once

#include "branching/bounds/prices/price_bound.hpp"
#include "branching/tree/node_state.hpp"
#include "branching/tree/relaxation.hpp"

namespace cledit::detail {

class PriceRelaxation final : public Relaxation {
 public:
  explicit PriceRelaxation(NodeState& at) : at_(at) {}

  // Goes on from the prices in `start`, or else from those on the bulletin if they have beaten the packing.
  // It stalls at once without either, or if the graph does not suit prices.
  Verdict load(WarmStart& start, bool is_new_node, const Team& team) override;
  Verdict improve(Work quota, const Team& team) override;
  double estimate() const override { return prices_->estimate(); }
  Clustering round() override;
  Pair branching_edge() override;
  WarmStart save() const override;

 private:
  PriceStart published_start() const;

  NodeState& at_;
  std::optional<PriceBound> prices_;  // On the vertices of the graph, numbered from 0.
};

}  // namespace cledit::detail
