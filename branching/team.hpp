// Threads that share one round of bounding, for as long as there are no subtrees to share.
#pragma once

#include <functional>
#include <span>
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {

inline constexpr unsigned kLargestTeam = 4;
CLEDIT_PARAMETER(unsigned, kLeastCellsForTeam, 50'000, 0, 1e9,
                 "threads share the rounds of a packing whose conflicts have this many pairs");

// One of `count` parts of some work.
struct Share {
  unsigned index = 0;
  unsigned count = 1;

  bool is_last() const { return index + 1 == count; }
  // Its stretch of so many items.
  std::size_t begin(std::size_t size) const { return size * index / count; }
  std::size_t end(std::size_t size) const { return size * (index + 1) / count; }
  template <class Items>
  auto of(Items& items) const {
    return std::span(items).subspan(begin(items.size()), end(items.size()) - begin(items.size()));
  }
};

// The default is the calling thread alone.
struct Team {
  using Job = std::function<void(Share)>;

  unsigned size = 1;
  // Runs the given number of shares, side by side as far as there are threads, and waits for them.
  std::function<void(unsigned, const Job&)> fork{};
  bool* is_wanted = nullptr;

  // Tells the scheduler that this task has rounds which are large enough to share.
  void ask_for_help() const {
    if (is_wanted != nullptr) *is_wanted = true;
  }
  void run(const Job& job) const { size == 1 ? job({}) : fork(size, job); }
  // For work that was cut into `count` shares earlier. If this team has another size, they run in turn.
  Team resized(unsigned count) const {
    const auto in_turn = [](unsigned shares, const Job& job) {
      for (unsigned i = 0; i < shares; ++i) job({i, shares});
    };
    return count == size ? *this : Team{count, in_turn};
  }
  // Two things that do not depend on each other.
  void run_both(const std::function<void()>& first, const std::function<void()>& second) const {
    run([&](Share share) {
      if (share.index == 0) first();
      if (share.is_last()) second();
    });
  }
};

}  // namespace cledit::detail
