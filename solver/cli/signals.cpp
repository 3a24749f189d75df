#include "solver/cli/signals.hpp"

#include <cstdlib>
#include <thread>

#include "kernel/system/clock.hpp"
#include "kernel/system/process.hpp"
#include "solver/cli/commands.hpp"

namespace cledit::detail::cli {

void on_signal(std::function<void()> action) {
  hold_back_signals();
  std::thread([action = std::move(action)] {
    wait_for_signal();
    action();
    const double impatient_from = seconds_now() + 1;
    while (wait_for_signal() != Signal::kInterrupt || seconds_now() < impatient_from) continue;
    std::_Exit(kStopped);
  }).detach();
}

std::stop_token stop_on_signal() {
  std::stop_source source;
  on_signal([source]() mutable { source.request_stop(); });
  return source.get_token();
}

}  // namespace cledit::detail::cli
