// Signs that values which are read as similarities are distances.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

// Why the values look like distances, or nothing. The listing is without its self-pairs, and combined.
std::string_view distance_hint(const Listing& listing, const std::vector<ListedPair>& self_pairs,
                               const ReadOptions& options);

}  // namespace cledit::detail
