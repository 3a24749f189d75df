// Solutions as GraphML.
#pragma once

#include <iosfwd>

#include "io/results/solved.hpp"

namespace cledit::detail {

// The cluster graph, with the cluster of each node, and whether each edge was inserted.
void write_graphml(std::ostream& out, const Solved& solved);

}  // namespace cledit::detail
