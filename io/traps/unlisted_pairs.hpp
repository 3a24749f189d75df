// Warnings that the unlisted pairs weigh something else than the user has in mind.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

// For weighed pairs, and the weight that unlisted ones got from a threshold.
void doubt_unlisted_pairs(const Listing& listing, const Decimal& missing, const ReadOptions& options,
                          Notes& notes);

}  // namespace cledit::detail
