// What the commands say of a result, in words and in the report.
#pragma once

#include <string>

#include "io/results/json.hpp"
#include "solver/files/results.hpp"

namespace cledit::detail::cli {

std::string fixed(double value, int decimals);

// To six decimals, rounded up so that it stays an upper bound.
std::string describe_upper_bound(double bound);

// It rounds up, so that a gap never reads as closed while it is open.
double gap_in_percent(const Number& cost, const Number& bound);

// To follow each verdict. Empty unless the weights were rounded.
std::string describe_rounding(const Instance& instance);

// Whether --gap was given, and the solution meets it.
bool is_within_gap(const Solution& solution, const Options& options);
// "cost 12, lower bound 9, gap 25.00%", or the same of Q.
std::string describe_update(const Update& update);
// "cost 12, lower bound 9, gap 25.00%".
std::string describe_gap(const Number& cost, const Number& bound);

// "about 12 min left".
std::string describe_time_left(double seconds);
// A table.
std::string describe_accounts(const std::vector<Account>& accounts);

// "modularity 0.419790, upper bound 0.419790".
std::string describe_modularity(double found, double bound);

std::string why_stopped(const Solution& solution, const Options& options, double seconds_solving);

// The start of the summary. `reason` is why_stopped().
std::string describe(const Solution& solution, const Options& options, const std::string& reason);

Report report_on(const Solution& solution, double seconds, const Notes& notes);

// Nothing without a start, or without a solution to compare it with.
std::optional<StartReport> report_on_start(const std::optional<Start>& start, const Solution& solution);
std::string describe_start(const StartReport& start, const Solution& solution);

}  // namespace cledit::detail::cli
