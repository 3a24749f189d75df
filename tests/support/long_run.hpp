// A solve with checkpoints or other ranks, within one process.
#pragma once

#include <atomic>
#include <deque>

#include "solver/api/access.hpp"
#include "solver/schedule/rank_server.hpp"

namespace cledit::detail {

class Ranks {
 public:
  explicit Ranks(unsigned count, unsigned threads = 1) {
    for (unsigned i = 0; i < count; ++i) {
      couriers.emplace_back([this, &server = servers_.emplace_back(threads, 1 << 28)](
                                const std::string& request, const Stop& stop) {
        ++(request[0] == 0 ? regions : remote_tasks);
        return server.answer(request, stop);
      });
    }
  }

  std::vector<Courier> couriers;
  std::atomic<int> remote_tasks = 0;
  std::atomic<int> regions = 0;

 private:
  std::deque<RankServer> servers_;
};

inline Solution solve_long(const Problem& problem, Options options, LongRun long_run,
                           std::function<void(const Update&)> watch) {
  options.watch = std::move(watch);
  return solve_after({}, problem, options, std::move(long_run));
}

}  // namespace cledit::detail
