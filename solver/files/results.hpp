// From a Solution to the writers of io/results, and from a file to a Proof.
#pragma once

#include "io/results/json.hpp"
#include "solver/api/access.hpp"

namespace cledit::detail {

Answers answers_of(const Solution& solution);

// What the writers take. It refers to the solution and the names.
Solved solved_of(const Solution& solution, const Names& names);
Extras extras_of(const Solution& solution, bool with_representatives, bool with_margins);
Report report_on(const Solution& solution, double seconds, const Notes& notes,
                 const std::optional<cledit::Changes>& start = {});

}  // namespace cledit::detail
