// Cytoscape's simple interaction format: a name, a kind of relation, and its partners.
// Fields are parted by tabs if the file has any, and else by spaces. There is no quoting.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

bool is_sif(const Text& text, const ReadOptions& options);

// Every relation is an edge of weight 1, unless all relations are 1 or -1, which are then the weights.
Listing read_sif(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
