// From a Solution to the writers of io/results, and from a file to a Proof.
#pragma once

#include "io/results/solved.hpp"
#include "solver/api/access.hpp"

namespace cledit::detail {

Answers answers_of(const Solution& solution);

// What the writers take. It refers to the solution and the names.
Solved solved_of(const Solution& solution, const Names& names);

}  // namespace cledit::detail
