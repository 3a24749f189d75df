// The one place that starts threads.
#pragma once

#include <functional>

namespace cledit::detail {

// The cores that this process may use.
unsigned available_threads();

// Calls `work` `count` times, at once as far as threads are free, and waits. `work` must not throw, nor
// rely on another call running beside it.
void run_on_threads(unsigned count, const std::function<void()>& work);

}  // namespace cledit::detail
