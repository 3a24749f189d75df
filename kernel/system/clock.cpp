#include "kernel/system/clock.hpp"

#include <chrono>

namespace cledit::detail {

double seconds_now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace cledit::detail
