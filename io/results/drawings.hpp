// Solutions for the eye, and for tools that draw graphs.
#pragma once

#include "io/results/solved.hpp"

namespace cledit::detail {

// The cluster graph, with a box around each cluster and the inserted edges dashed.
void write_dot(std::ostream& out, const Solved& solved);

// The cluster graph, with the cluster of each node, and whether each edge was inserted.
void write_graphml(std::ostream& out, const Solved& solved);

// The adjacency matrix ordered by cluster, as SVG.
void write_plot(std::ostream& out, const Solved& solved);

}  // namespace cledit::detail
