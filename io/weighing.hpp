// From similarities, distances or e-values to weights (docs/input.md).
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

// Turns the values of the pairs into weights, and returns the weight of an unlisted pair. Each pair is listed
// once.
Decimal weigh(const Text& text, Listing& listing, const ReadOptions& options, bool notes_missing,
              Notes& notes);

}  // namespace cledit::detail
