// A problem as the user stated it, with its weights scaled to integers.
#pragma once

#include <memory>
#include <vector>

#include "kernel/model/decimal.hpp"
#include "kernel/model/graph.hpp"

namespace cledit::detail {

inline constexpr std::size_t kMostVertices = 100'000'000;

struct Instance {
  std::shared_ptr<const Graph> graph = std::make_shared<const Graph>();
  int decimals = 0;           // A weight counts in units of 10^-decimals.
  Weight rounding_error = 0;  // Rounding the weights changes no cost by more than this.
  // Constraints. Meeting one costs the edit of its pair like any other.
  std::vector<Pair> together;
  std::vector<Pair> apart;

  Decimal value(Weight units) const;
  bool is_unweighted() const {
    return decimals == 0 && together.empty() && apart.empty() && graph->is_uniform(1);
  }
};

// A hash of the weights and constraints, whichever pairs are listed. Stored files hold it, so it is fixed.
std::uint64_t fingerprint(const Instance& instance);

}  // namespace cledit::detail
