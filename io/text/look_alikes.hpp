// Names that are two vertices, and were probably meant as one.
#pragma once

#include "io/text/names.hpp"
#include "io/text/text.hpp"

namespace cledit::detail {

// Warns of two names that are one number, as 7 and 7.0 are, or one Unicode text in two spellings.
void warn_of_look_alikes(const Names& names, Notes& notes);

}  // namespace cledit::detail
