// METIS graphs: "N M [FORMAT [CONSTRAINTS]]", then a line of neighbours for each vertex.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

// Nothing marks the format, so this asks that all counts fit, and that each edge is listed from both ends.
bool is_metis(const Text& text);

Listing read_metis(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
