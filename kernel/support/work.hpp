// Effort is counted, not timed, so that one thread with one seed always takes the same path.
#pragma once

#include <cstdint>

namespace cledit::detail {

// One unit is a visit to one pair: a nanosecond or two.
using Work = std::uint64_t;

}  // namespace cledit::detail
