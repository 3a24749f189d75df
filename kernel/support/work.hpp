// Effort is counted, not timed, so that one thread with one seed always takes the same path.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernel/support/stop.hpp"

namespace cledit::detail {

// One unit takes a nanosecond or two, as does a visit to one pair that is in the cache.
using Work = std::uint64_t;

inline constexpr Work kNoQuota = UINT64_MAX;

// The memory that a packing may take, and when all work has to end.
struct Limits {
  std::size_t bytes = std::size_t{1} << 30;
  Stop stop;
};

// Counts the work of a long loop, and looks at the stop now and then.
class Meter {
 public:
  explicit Meter(Stop stop = {}) : stop_(std::move(stop)) {}

  void count(Work work) { work_ += work; }
  bool stopped() {
    if (!stopped_ && work_ >= next_look_) {
      stopped_ = stop_.reached();
      next_look_ = work_ + kWorkBetweenLooks;
    }
    return stopped_;
  }
  const Work& work() const { return work_; }

 private:
  static constexpr Work kWorkBetweenLooks = 100'000;

  Stop stop_;
  Work work_ = 0;
  Work next_look_ = 0;
  bool stopped_ = false;
};

}  // namespace cledit::detail
