// The Graph Modelling Language: nested lists of keys and values, as in  graph [ node [ id 1 ] ].
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

bool is_gml(const Text& text);

// Weights come from the edge attribute "weight" or else "value", or from the one that options.columns names.
Listing read_gml(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
