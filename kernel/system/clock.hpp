// Time as a plain number. That keeps <chrono>, which is slow to compile, out of the common headers.
#pragma once

#include <limits>

namespace cledit::detail {

inline constexpr double kNever = std::numeric_limits<double>::infinity();

// Seconds since some fixed moment, on a clock that never goes back.
double seconds_now();

}  // namespace cledit::detail
