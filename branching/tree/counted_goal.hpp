// The goal of a search whose graph limits the number of clusters.
#pragma once

#include <memory>

#include "branching/subsolver.hpp"
#include "branching/tree/goal.hpp"

namespace cledit::detail {

// It leaves the best solution in the incumbent, and writes its own steps to the assignment's proof.
std::unique_ptr<Goal> make_counted_goal(const Assignment& assignment);

}  // namespace cledit::detail
