// Formats that cledit does not read, but knows by sight.
#pragma once

#include "io/text/text.hpp"

namespace cledit::detail {

// Throws a FileError that names the format, and says how to convert it.
void refuse_foreign_format(const Text& text);

}  // namespace cledit::detail
