// A warning that the weights are points in time.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

// For the values of a column that no heading or option calls the weights.
void doubt_times(const Text& text, const std::vector<ListedPair>& pairs, Notes& notes);

}  // namespace cledit::detail
