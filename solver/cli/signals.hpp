// SIGINT and SIGTERM.
#pragma once

#include <functional>
#include <stop_token>

namespace cledit::detail::cli {

// From now on either signal runs `action` on a thread of its own, in place of ending the process. Another
// SIGINT more than a second later still ends it. Call this once, before any thread starts.
void on_signal(std::function<void()> action);

// on_signal(), with a request to stop as the action.
std::stop_token stop_on_signal();

}  // namespace cledit::detail::cli
