// The bound by prices at a node of the search, for the graphs on which it beats a packing.
#pragma once

#include "branching/bounds/prices/price_bound.hpp"
#include "branching/tree/node_state.hpp"
#include "branching/tree/relaxation.hpp"

namespace cledit::detail {

class PriceRelaxation final : public Relaxation {
 public:
  explicit PriceRelaxation(NodeState& at) : at_(at) {}

  // The prices on the bulletin, if they are final and leave a far smaller gap than a packing that has
  // `reached` this bound at the root. Otherwise null.
  std::shared_ptr<const PublishedPrices> better_than(double reached) const;

  // Goes on from the prices in `start`. Below the root it also takes those that have beaten the root's
  // packing. It stalls at once without either, or if the graph does not suit prices.
  Verdict load(WarmStart& start, bool is_new_node, const Team& team) override;
  Verdict improve(Work quota, const Team& team) override;
  double estimate() const override { return prices_->estimate(); }
  Clustering round() override;
  Pair branching_edge() override;
  WarmStart save() const override;

 private:
  NodeState& at_;
  std::optional<PriceBound> prices_;  // On the vertices of the graph, numbered from 0.
};

}  // namespace cledit::detail
