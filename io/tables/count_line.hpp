// Tells a first line of counts from a first pair.
#pragma once

#include <optional>

#include "io/tables/sample.hpp"

namespace cledit::detail {

// Returns the number of vertices that the first row declares, if it is such a line: "N", "M", "N M" or "N N
// M", where M is the number of the other rows. Fails if it cannot be a pair and its counts are wrong.
std::optional<Vertex> find_count_line(const Text& text, const Sample& sample, const ReadOptions& options,
                                      Notes& notes);

// Whether the first row is one count, and the others are clearly pairs that it fits.
bool is_count_above_pairs(const Sample& sample);

}  // namespace cledit::detail
