// Users' text in a CSV, such that no spreadsheet runs it as a formula.
#pragma once

#include <string>
#include <string_view>

#include "io/tables/rows.hpp"

namespace cledit::detail {

// Text that begins with apostrophes before such a sign gets one more as well, so that it can always be taken
// off again.
inline bool needs_apostrophe(std::string_view text) {
  const std::size_t first = text.find_first_not_of("' \t\n");
  return first != std::string_view::npos &&
         std::string_view("=+-@").find(text[first]) != std::string_view::npos;
}

inline std::string guarded_cell(std::string_view text) {
  return quoted_field((needs_apostrophe(text) ? "'" : "") + std::string(text), false);
}

// Of a field as Rows gives it.
inline std::string_view unguarded(std::string_view field) {
  return field.substr(field.starts_with('\'') && needs_apostrophe(field) ? 1 : 0);
}

}  // namespace cledit::detail
