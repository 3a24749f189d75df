#include "kernel/system/process.hpp"

#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

#include <csignal>
#include <cstdint>

namespace cledit::detail {
namespace {

sigset_t stopping_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  return signals;
}

}  // namespace

long process_id() { return ::getpid(); }

void hold_back_signals() {
  const sigset_t signals = stopping_signals();
  ::pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

Signal wait_for_signal() {
  const sigset_t signals = stopping_signals();
  int number = 0;
  ::sigwait(&signals, &number);
  return number == SIGINT ? Signal::kInterrupt : Signal::kTerminate;
}

void survive_file_size_limit() { std::signal(SIGXFSZ, SIG_IGN); }

void advise_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t size) {
#ifdef MADV_HUGEPAGE
  // The range is rounded outwards, so that those of neighbouring blocks join.
  const std::size_t before =
      reinterpret_cast<std::uintptr_t>(block) % static_cast<std::size_t>(::getpagesize());
  ::madvise(static_cast<char*>(block) - before, before + size, MADV_HUGEPAGE);
#endif
}

}  // namespace cledit::detail
