// A problem as the user stated it, with its weights scaled to integers.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "kernel/instance/decimal.hpp"
#include "kernel/model/graph.hpp"
#include "kernel/support/set_list.hpp"

namespace cledit::detail {

inline constexpr std::size_t kMostVertices = 100'000'000;
inline constexpr std::size_t kMostPairsOfGroups = 100'000'000;

struct Modularity;

struct Loop {
  Vertex vertex;
  Decimal weight;
};

struct Instance {
  std::shared_ptr<const Graph> graph = std::make_shared<const Graph>();
  int decimals = 0;           // A weight counts in units of 10^-decimals.
  Weight rounding_error = 0;  // Rounding the weights changes no cost by more than this.
  // Constraints. Meeting one costs the edit of its pair like any other.
  std::vector<Pair> together;
  std::vector<Pair> apart;
  SetList groups;  // No two members of one share a cluster. They ascend.
  ClusterLimits cluster_limits;
  std::vector<Loop> loops;                       // They count for modularity, and for nothing else.
  std::shared_ptr<const Modularity> modularity;  // If the weights stand for that objective.
  // If set, an unlisted pair weighs at most what the graph says, and this fills in the true weights of some.
  std::function<void(std::span<WeightedPair>)> weigh_unlisted;

  Decimal value(Weight units) const;
  bool is_unweighted() const {
    return decimals == 0 && together.empty() && apart.empty() && groups.size() == 0 && graph->is_uniform(1);
  }
};

// With each pair of its groups among those that are apart, and no groups. Throws std::length_error if those
// are too many.
Instance with_groups_listed(const Instance& instance);

// A hash of the weights and constraints, whichever pairs are listed. Stored files hold it, so it is fixed.
std::uint64_t fingerprint(const Instance& instance);

}  // namespace cledit::detail
