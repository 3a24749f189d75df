// libFuzzer's way into the target that CLEDIT_FUZZ_TARGET names.
#include <cstdint>

#include "tests/fuzz/targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const cledit::detail::FuzzTarget target = cledit::detail::fuzz_targets().at(CLEDIT_FUZZ_TARGET);
  target({reinterpret_cast<const char*>(data), size});
  return 0;
}
