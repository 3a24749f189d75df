// GraphML.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

bool is_graphml(const Text& text);

// Weights come from the edge attribute "weight", or from the one that options.columns names.
Listing read_graphml(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
