// DIMACS graphs: "p edge N M", then lines "e U V" or "a U V", each perhaps with a weight.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

bool is_dimacs(const Text& text);

Listing read_dimacs(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
