// The pairs of the groups that a solve has to know of. Without the others the instance is no dearer, so its
// bounds hold, and an optimum that joins none of them is a true one.
#pragma once

#include <vector>

#include "kernel/instance/instance.hpp"
#include "kernel/model/clustering.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

class GroupPairs {
 public:
  // Lists those that edges bring close. `instance` outlives it.
  GroupPairs(const Instance& instance, Meter& meter);

  // They ascend.
  const std::vector<Pair>& pairs() const { return pairs_; }
  // Splits each cluster that has two of one group, and lists pairs that rule it out. Returns whether there
  // was one.
  bool part(Clustering& clustering, Meter& meter);

 private:
  void list_among(std::span<const Vertex> vertices, std::size_t reach, Meter& meter);
  void list_around(Vertex v, Meter& meter);
  void rebuild(const Clusters& clusters, const std::vector<bool>& is_broken, Clustering& clustering,
               Meter& meter);
  void settle(std::size_t known);

  const Instance& instance_;
  const Graph& graph_;
  SetList groups_of_;
  std::vector<Pair> pairs_;
  Vertex first_reach_ = 1;
  std::vector<Vertex> reach_;  // For each vertex, with how many of its neighbours each one has been paired.
  std::vector<std::pair<Vertex, Vertex>> members_;  // For list_among(): a group, and a place.
};

}  // namespace cledit::detail
