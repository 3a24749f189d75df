// Warnings of input that is well formed, and likely means something else than it says.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

// Why the values look like distances, or nothing. The listing is without its self-pairs, and combined.
std::string_view distance_hint(const Listing& listing, const std::vector<ListedPair>& self_pairs,
                               const ReadOptions& options);

// For weighed pairs, and the weight that unlisted ones got from a threshold.
void doubt_unlisted_pairs(const Listing& listing, const Decimal& missing, const ReadOptions& options,
                          Notes& notes);

}  // namespace cledit::detail
