// The adjacency matrix ordered by cluster, as SVG.
#pragma once

#include "io/results/solved.hpp"

namespace cledit::detail {

void write_plot(std::ostream& out, const Solved& solved);

}  // namespace cledit::detail
