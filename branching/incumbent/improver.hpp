// An improver is anything that lowers the cost of an incumbent. kernel/techniques/table.hpp lists them.
#pragma once

#include <memory>
#include "branching/incumbent/incumbent.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

class Improver {
 public:
  Improver() = default;
  Improver(const Improver&) = delete;
  Improver& operator=(const Improver&) = delete;
  virtual ~Improver() = default;

  // Goes on for about `quota`, and returns the work done.
  virtual Work advance(Work quota, const Stop& stop) = 0;
  // How much work it wants while nobody gains. At 0 it is over.
  virtual double appetite() const { return 1; }
};

// Gives null if it does not suit the graph.
using StartImprover = std::unique_ptr<Improver>(Incumbent& incumbent, std::uint64_t seed);

}  // namespace cledit::detail
