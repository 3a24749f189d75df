// MCL's native matrices: a header with the dimensions, perhaps the domain of ids, and for each column its id,
// its entries ID or ID:VALUE, and a $.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

bool is_mcl(const Text& text);

Listing read_mcl(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
