// Labelled square matrices, as spreadsheets and data frames save them. One triangle is enough.
#pragma once

#include "io/listing.hpp"
#include "io/tables/rows.hpp"

namespace cledit::detail {

bool is_square_matrix(const std::vector<SampleRow>& sample);
Listing read_square_matrix(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
