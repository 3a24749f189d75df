// Constraints: rows of two names and "together" or "apart".
#pragma once

#include "io/document.hpp"

namespace cledit::detail {

void read_constraints(const Text& text, bool comments, Document& document);

}  // namespace cledit::detail
