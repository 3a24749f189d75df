// A sparse graph that stands for a dense one. Each pair that weighs less than missing() is unlisted, and so
// raised to that. Its bounds hold for the true graph, and a clustering that joins no raised pair has its true
// cost.
#pragma once

#include <functional>
#include <memory>

#include "kernel/instance/instance.hpp"
#include "kernel/model/clustering.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

class CappedGraph {
 public:
  struct Cap {
    Weight weight;
    bool pays;  // Few pairs stay listed.
  };

  // For the listed pairs of `graph`, and `unlisted` more.
  static Cap cap_for(const Graph& graph, double unlisted);
  // The cap of an instance that stores all its weights, or 0 if none pays.
  static Weight cap_for(const Instance& instance);

  // With a cap of 0, it starts as the instance's graph. `instance` outlives it.
  CappedGraph(const Instance& instance, Weight cap, Meter& meter);

  const std::shared_ptr<const Graph>& graph() const { return graph_; }
  // Lists the raised pairs inside clusters with their true weights, and returns whether there were any.
  // Throws std::range_error if those are too heavy.
  bool list_joined(const Clustering& clustering, Meter& meter);

 private:
  std::shared_ptr<const Graph> graph_;
  std::function<void(std::span<WeightedPair>)> weigh_;
};

}  // namespace cledit::detail
