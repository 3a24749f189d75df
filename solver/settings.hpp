// What a solve is asked to do, and how far it has come, in the units of the instance.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "kernel/model/weight.hpp"
#include "kernel/support/stop.hpp"

namespace cledit::detail {

inline constexpr unsigned kMostThreads = 1024;

struct Standing {
  Weight cost = 0;
  Weight bound = 0;
  std::uint64_t nodes = 0;
};

// The two are equal unless weights were rounded. Then a cost between them may be on either side of the
// budget.
struct Budget {
  Weight enough;  // A solution of at most this cost is within the budget.
  Weight most;    // A bound above this rules the budget out.
};

struct SolveSettings {
  Stop stop;
  std::uint64_t seed = 0;
  unsigned threads = 1;
  bool fractional = true;
  bool heuristic = false;
  bool certify = false;
  std::size_t memory = std::size_t{1} << 31;
  std::optional<Budget> budget;
  Clustering start;  // If not empty, the local search may go on from it.
  std::function<void(const Standing&)> progress;
};

}  // namespace cledit::detail
