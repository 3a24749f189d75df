// Square matrices, as spreadsheets, data frames and NumPy save them. One triangle is enough.
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

bool is_square_matrix(const Text& text, const ReadOptions& options);

Listing read_square_matrix(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
