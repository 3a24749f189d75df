// The words in which the program and the Python package say how far a solve has come. This is not installed.
#pragma once

#include <cledit/cledit.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace cledit::detail {

std::string fixed(double value, int decimals);
// To two decimals. It rounds up, so that a gap never reads as closed while it is open.
double in_percent(double gap);

// "cost 12, lower bound 9, gap 25.00%".
std::string describe_gap(const Number& cost, const Number& bound, double gap);
// To six decimals, rounded up so that it stays an upper bound.
std::string describe_upper_bound(double bound);
// "modularity 0.419790, upper bound 0.419790".
std::string describe_modularity(std::pair<double, double> modularity);
// "about 12 min left".
std::string describe_time_left(double seconds);
// The live line, or with a technique a line of the log.
std::string describe_update(const Update& update);
// A table.
std::string describe_accounts(const std::vector<Account>& accounts);

}  // namespace cledit::detail
