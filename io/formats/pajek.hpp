// Pajek networks: *Vertices, then *Edges, *Arcs, their lists of neighbours, or a *Matrix.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

bool is_pajek(const Text& text);

Listing read_pajek(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
