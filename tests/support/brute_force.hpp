// Optima and costs from the definition. They use nothing of the solver but the weight of a pair.
#pragma once

#include "kernel/model/instance.hpp"
#include "kernel/model/working_graph.hpp"

namespace cledit::detail {

// kInfinite where there is no solution. For up to about 14 vertices.
Weight optimum(const Instance& instance);
Weight optimum(const Graph& graph);
// With what is paid.
Weight optimum(const WorkingGraph& graph);

Weight plain_cost(const Graph& graph, const Clustering& clustering);

}  // namespace cledit::detail
