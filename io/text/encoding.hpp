// From the bytes of a text file to UTF-8.
#pragma once

#include <string>

#include "io/text/text.hpp"

namespace cledit::detail {

// Throws FileError if the first bytes of a file show that it is not text.
void refuse_binary(std::string_view file, std::string_view start);

// Takes UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends. Refuses control characters.
std::string decode(std::string_view file, std::string bytes, Notes& notes);

}  // namespace cledit::detail
