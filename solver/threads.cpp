#include "solver/threads.hpp"

#include <algorithm>
#include <thread>
#include <vector>

#ifndef CLEDIT_STANDARD_THREADS
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>
#endif

namespace cledit::detail {

// oneTBB comes as a shared library only, and ThreadSanitizer cannot see its synchronisation.
#ifdef CLEDIT_STANDARD_THREADS

unsigned available_threads() { return std::max(1U, std::thread::hardware_concurrency()); }

void run_on_threads(unsigned count, const std::function<void()>& work) {
  std::vector<std::jthread> others;
  for (unsigned i = 1; i < count; ++i) others.emplace_back(work);
  work();
}

#else

unsigned available_threads() { return static_cast<unsigned>(std::max(1, tbb::info::default_concurrency())); }

void run_on_threads(unsigned count, const std::function<void()>& work) {
  tbb::task_arena(static_cast<int>(std::min(count, available_threads()))).execute([&] {
    tbb::task_group others;
    for (unsigned i = 1; i < count; ++i) others.run(work);
    others.run_and_wait(work);
  });
}

#endif

}  // namespace cledit::detail
