// What the pairs of a listing mean for modularity: self-loops, parallel edges and arcs.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

// Refuses negative and infinite weights, and drops zeros and the self-pairs that are no loops. Returns what
// becomes of a pair that is listed twice, unless the options say that.
Duplicates settle_network(const Text& text, Listing& listing, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
