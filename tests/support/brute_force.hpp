// Optima and costs from the definition. They use nothing of the solver but the weight of a pair.
#pragma once

#include "kernel/instance/instance.hpp"
#include "kernel/working/working_graph.hpp"

namespace cledit::detail {

// kInfinite where there is no solution. For up to about 14 vertices. These know no count of clusters.
Weight optimum(const Instance& instance);
Weight optimum(const Graph& graph);
// With what is paid.
Weight optimum(const WorkingGraph& graph);

// Each clustering that meets the constraints, the limits and the infinite weights, normalized, with its cost.
void for_each_solution(const Instance& instance, const std::function<void(const Clustering&, Weight)>& visit);

Weight plain_cost(const Graph& graph, const Clustering& clustering);

}  // namespace cledit::detail
