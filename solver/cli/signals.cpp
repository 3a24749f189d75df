#include "solver/cli/signals.hpp"

#include <pthread.h>

#include <chrono>
#include <cstdlib>
#include <thread>

#include "solver/cli/commands.hpp"

namespace cledit::detail::cli {

sigset_t hold_back_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  return signals;
}

void on_signal(std::function<void()> action) {
  std::thread([signals = hold_back_signals(), action = std::move(action)] {
    int number = 0;
    sigwait(&signals, &number);
    action();
    const auto impatient_from = std::chrono::steady_clock::now() + std::chrono::seconds(1);
    while (sigwait(&signals, &number) == 0) {
      if (number == SIGINT && std::chrono::steady_clock::now() > impatient_from) std::_Exit(kStopped);
    }
  }).detach();
}

std::stop_token stop_on_signal() {
  std::stop_source source;
  on_signal([source]() mutable { source.request_stop(); });
  return source.get_token();
}

}  // namespace cledit::detail::cli
