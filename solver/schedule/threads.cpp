#include "solver/schedule/threads.hpp"

#include <algorithm>
#include <future>
#include <memory>
#include <vector>

#ifndef CLEDIT_STANDARD_THREADS
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#endif

namespace cledit::detail {

Team make_waiting_team(unsigned size) {
  return {size, [](unsigned count, const Team::Job& job) {
            std::vector<std::future<void>> others;
            for (unsigned i = 1; i < count; ++i)
              others.push_back(std::async(std::launch::async, job, Share{i, count}));
            job({0, count});
            for (std::future<void>& other : others) other.get();
          }};
}

// oneTBB comes as a shared library only, and ThreadSanitizer cannot see its synchronisation.
#ifdef CLEDIT_STANDARD_THREADS

Team make_team(unsigned size) { return make_waiting_team(size); }

#else

Team make_team(unsigned size) {
  const auto arena = std::make_shared<tbb::task_arena>(static_cast<int>(std::min(size, available_threads())));
  return {size, [arena](unsigned count, const Team::Job& job) {
            arena->execute([&] {
              tbb::parallel_for(
                  0U, count,
                  [&](unsigned i) {
                    job({i, count});
                  },
                  tbb::static_partitioner());
            });
          }};
}

#endif

}  // namespace cledit::detail
