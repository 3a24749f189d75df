// Prices at a node of the search, for the small graphs on which they bound better than a packing.
#pragma once

#include "branching/bounds/prices/price_bound.hpp"
#include "kernel/working/working_graph.hpp"

namespace cledit::detail {

// All vertices in its interface are those of the working graph, which may not change meanwhile.
class NodePrices {
 public:
  // `subgraph` is the extract of all its vertices. Without a `start`, it starts from the solution.
  NodePrices(const WorkingGraph& graph, const Graph& subgraph, const PriceStart& start,
             const Clustering& solution, const Ascent::Limits& limits, std::uint64_t seed);

  PriceBound& bound() { return bound_; }
  Prices best() const;
  Clustering round();
  Pair most_undecided_edge() const;
  PriceStart save() const { return bound_.save().renamed(graph_.vertices(), graph_.capacity()); }

 private:
  const WorkingGraph& graph_;
  PriceBound bound_;
};

}  // namespace cledit::detail
