// From the words of the command line to its arguments.
#pragma once

#include "solver/cli/arguments.hpp"

namespace cledit::detail::cli {

// Takes the words after the program's name. Throws UsageError.
Arguments parse_arguments(std::vector<std::string> words);

}  // namespace cledit::detail::cli
