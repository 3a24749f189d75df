// From input options by name, as the command line and the library take them, to those of the readers.
#pragma once

#include <cledit/cledit.hpp>
#include <string_view>

#include "io/listing.hpp"

namespace cledit::detail {

bool is_read_option(std::string_view name);

// Throws UsageError.
ReadOptions parse_read_options(const cledit::ReadOptions& named);

}  // namespace cledit::detail
