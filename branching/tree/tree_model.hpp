// Estimates how much work is left in a search tree.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <vector>

#include "kernel/support/work.hpp"

namespace cledit::detail {

// Where a node hangs in the tree.
struct Origin {
  float gap = 0;  // That its parent left. 0 for a root.
  bool is_forbid_side = false;
};

// A node that is done.
struct Visit {
  Origin origin;
  float gap = 0;  // That it left when it branched. 0 if it was closed.
  Work work = 0;
};

// The work below a node depends mostly on its gap. The visits so far tell how far each side of a branching
// narrows a gap of any size, and that gives the expected work for each size, from the small ones up.
struct TreeModel {
  // The children on one side of the nodes with about one gap.
  struct Class {
    std::int64_t open = 0;
    std::vector<Visit> latest;
  };

  void add(const Visit& visit);
  // Adds what another has seen since it was empty.
  void add(const TreeModel& other);
  // Nothing until there are enough visits.
  std::optional<double> work_left() const;

  // By the logarithm of that gap, for the merge side and the forbid side.
  std::array<std::map<int, Class>, 2> classes;
  std::uint64_t visits = 0;
};

}  // namespace cledit::detail
