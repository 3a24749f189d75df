// What the fuzzers feed their bytes to. A target may refuse them as bad input; anything else that it throws
// is a fault.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace cledit::detail {

using FuzzTarget = void (*)(std::string_view bytes);

// By name, which is also that of the target's folder in tests/fuzz/corpus.
const std::map<std::string, FuzzTarget>& fuzz_targets();

}  // namespace cledit::detail
