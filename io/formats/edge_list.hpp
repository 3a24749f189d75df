// Tables with a pair to a row: two names and perhaps a weight.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

Listing read_edge_list(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
