// The options that ask more than for one cheapest solution (docs/questions.md).
#pragma once

#include "solver/cli/arguments.hpp"

namespace cledit::detail::cli {

// The other options are in `arguments` already. Refuses what does not go together.
void read_questions(const Given& given, Arguments& arguments);

}  // namespace cledit::detail::cli
