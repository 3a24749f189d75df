// Graphviz.
#pragma once

#include "io/results/solved.hpp"

namespace cledit::detail {

// The cluster graph, with a box around each cluster and the inserted edges dashed.
void write_dot(std::ostream& out, const Solved& solved);

}  // namespace cledit::detail
