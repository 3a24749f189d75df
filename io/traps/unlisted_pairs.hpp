// Warnings that the unlisted pairs weigh something else than the user has in mind.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

// For weights of which none is negative, so that unlisted pairs weigh -1.
void doubt_zeros(const Listing& listing, Notes& notes);

// For weighed pairs, and the weight that unlisted ones got from a threshold.
void doubt_unlisted_pairs(const Listing& listing, const Decimal& missing, const ReadOptions& options,
                          Notes& notes);

}  // namespace cledit::detail
