// Annealing under limits on the number of clusters.
#pragma once

#include "branching/subsolver.hpp"

namespace cledit::detail {

StartSubsolver start_counted_search;

}  // namespace cledit::detail
