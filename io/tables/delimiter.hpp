// Which character parts the fields of a table, by its first rows.
#pragma once

#include <string_view>

namespace cledit::detail {

// A space stands for any run of blanks.
char detect_delimiter(std::string_view text, bool comments);

}  // namespace cledit::detail
