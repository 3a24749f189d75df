// Makes operator new fail as it would under a limit on the memory, at the same place in each run.
#pragma once

#include <cstddef>

namespace cledit::detail {

// While it lives, no more than `bytes` can be held beyond what was held before.
class MemoryCap {
 public:
  explicit MemoryCap(std::ptrdiff_t bytes);
  MemoryCap(const MemoryCap&) = delete;
  MemoryCap& operator=(const MemoryCap&) = delete;
  ~MemoryCap();

  // The most that has been held beyond that.
  static std::ptrdiff_t peak();
};

}  // namespace cledit::detail
