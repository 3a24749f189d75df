// PHYLIP matrices: N, then for each vertex its name and its row, whole or as far as one triangle goes.
// A row may run over several lines.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

// Also of a damaged one.
bool is_phylip(const Text& text);

Listing read_phylip(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
