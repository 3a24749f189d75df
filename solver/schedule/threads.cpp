#include "solver/schedule/threads.hpp"

#include <future>
#include <vector>

#include "kernel/techniques/context.hpp"

namespace cledit::detail {

void run_on_threads(unsigned count, const Team::Job& job) {
  const auto in_callers_context = [&job, callers = context](Share share) {
    const WithContext with(callers);
    job(share);
  };
  std::vector<std::future<void>> others;
  for (unsigned i = 1; i < count; ++i)
    others.push_back(
        std::async(std::launch::async | std::launch::deferred, in_callers_context, Share{i, count}));
  job({0, count});
  for (std::future<void>& other : others) other.get();
}

}  // namespace cledit::detail
