// What a solve is asked to do, and how far it has come, in the units of the instance.
#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "kernel/model/weight.hpp"
#include "kernel/support/stop.hpp"
#include "kernel/support/work.hpp"
#include "kernel/techniques/table.hpp"

namespace cledit::detail {

inline constexpr unsigned kMostThreads = 1024;

struct Standing {
  Weight cost = 0;
  Weight bound = 0;
  std::uint64_t nodes = 0;
  std::optional<double> seconds_left{};  // An estimate, once there is a tree to go by.
};

// The two are equal unless weights were rounded. Then a cost between them may be on either side of the
// budget.
struct Budget {
  Weight enough;  // A solution of at most this cost is within the budget.
  Weight most;    // A bound above this rules the budget out.
};

// Takes a request to another rank, and returns its answer. After the stop that comes soon.
using Courier = std::function<std::string(const std::string& request, const Stop& stop)>;

// What lets a solve outlast one process (docs/long-runs.md).
struct LongRun {
  using Writer = std::function<void(std::ostream&)>;

  std::istream* checkpoint = nullptr;  // To resume from.
  // Is given a checkpoint after so many seconds, and at the end. It is never called twice at once.
  std::function<void(const Writer&)> save{};
  double save_every = 0;
  // Is told why a checkpoint could not be made, or what save() threw. The solve goes on.
  std::function<void(const char*)> save_failed{};
  std::vector<Courier> ranks{};  // The other ones.
  int checkpoint_version = 2;
};

// What a solve shows of itself at growing intervals of work.
struct Inspection {
  Clustering best;
  Standing standing;
  Work work;  // So far.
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
  // Whether the gap is narrow enough to stop at. A lower cost or a higher bound keeps it so.
  std::function<bool(const Standing&)> is_close_enough;
  // The local search goes on from these. Each wins a tie with the solution and with the starts before it.
  std::vector<Clustering> starts;
  // The local search also starts from this clustering, which may break the limits on clusters.
  Clustering first_guess;
  // Returns whether the solve is to go on.
  std::function<bool(const Inspection&)> inspect;
  std::function<void(const Standing&)> progress;
  // Is called whenever the cost or the bound may have moved, with the techniques that answer for each.
  std::function<void(const Standing&, Technique for_cost, Technique for_bound)> moved;
  LongRun long_run;

  // Whether the budget is decided or the gap is narrow enough, so that no proof is needed.
  bool is_enough(const Standing& now) const {
    return (budget && (now.cost <= budget->enough || now.bound > budget->most)) ||
           (is_close_enough && is_close_enough(now));
  }
};

}  // namespace cledit::detail
