// PACE 2021 graphs: "p cep N M", then M edges.
#pragma once

#include <iosfwd>

#include "io/listing.hpp"

namespace cledit::detail {

bool is_pace(const Text& text);
Listing read_pace(const Text& text, const ReadOptions& options, Notes& notes);
// Writes the edges, whatever they weigh.
void write_pace(std::ostream& out, const Graph& graph);

}  // namespace cledit::detail
