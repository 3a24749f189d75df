// Matrix Market files, as coordinates or as a whole array.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

bool is_matrix_market(const Text& text);

Listing read_matrix_market(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
