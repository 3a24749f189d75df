// An instance with its constraints turned into infinite weights, and its limits on clusters in the graph.
#pragma once

#include <memory>
#include <vector>

#include "kernel/instance/instance.hpp"

namespace cledit::detail {

struct ConstrainedGraph {
  std::shared_ptr<const Graph> graph;
  Weight paid = 0;  // For the edits that the constraints force.
  // A chain that must be together, whose ends must be apart. Or more such vertices than a cluster may have.
  std::vector<Vertex> contradiction;
  Clustering inseparable;  // The components of the infinite edges.
};

// Weights and `paid` are divided by `divisor`.
ConstrainedGraph apply_constraints(const Instance& instance, Weight divisor = 1);

}  // namespace cledit::detail
