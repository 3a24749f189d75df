// What the commands say of a result.
#pragma once

#include <string>

#include "solver/files/progress.hpp"
#include "solver/files/results.hpp"

namespace cledit::detail::cli {

// To follow each verdict. Empty unless the weights were rounded.
std::string describe_rounding(const Instance& instance);

// Whether --gap was given, and the solution meets it.
bool is_within_gap(const Solution& solution, const Options& options);

std::string why_stopped(const Problem& problem, const Solution& solution, const Options& options,
                        double seconds_solving);

// The start of the summary. `reason` is why_stopped().
std::string describe(const Solution& solution, const Options& options, const std::string& reason);

std::string describe_start(const cledit::Changes& start, const Solution& solution);

}  // namespace cledit::detail::cli
