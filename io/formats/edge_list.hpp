// Tables with a pair to a row: two names and perhaps a weight.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

// Whether the first line is KONECT's "% bip", which says that each column has ids of its own.
bool is_bipartite_by_konect(const Text& text);

Listing read_edge_list(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
