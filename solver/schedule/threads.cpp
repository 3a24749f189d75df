#include "solver/schedule/threads.hpp"

#include <algorithm>
#include <future>
#include <memory>
#include <vector>

#ifndef CLEDIT_STANDARD_THREADS
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include "kernel/techniques/context.hpp"
#endif

namespace cledit::detail {
namespace {

// The job, as another thread has to run it.
Team::Job in_this_context(const Team::Job& job) {
  return [&job, own = context](Share share) {
    const WithContext with(own);
    job(share);
  };
}

}  // namespace

Team make_waiting_team(unsigned size) {
  return {size, [](unsigned count, const Team::Job& job) {
            std::vector<std::future<void>> others;
            for (unsigned i = 1; i < count; ++i)
              others.push_back(std::async(std::launch::async, in_this_context(job), Share{i, count}));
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
            const Team::Job own = in_this_context(job);
            arena->execute([&] {
              tbb::parallel_for(
                  0U, count,
                  [&](unsigned i) {
                    own({i, count});
                  },
                  tbb::static_partitioner());
            });
          }};
}

#endif

}  // namespace cledit::detail
