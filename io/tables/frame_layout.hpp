// The layout of a table that is in memory, by the rules for one in a file.
#pragma once

#include <variant>

#include "io/tables/columns.hpp"
#include "io/tables/matrix_layout.hpp"

namespace cledit::detail {

// The first row of the sample is the header. Throws FileError, without a file or a line.
std::variant<Columns, MatrixLayout> find_frame_layout(const Sample& sample, std::size_t width,
                                                      ReadOptions options, Notes& notes);

}  // namespace cledit::detail
