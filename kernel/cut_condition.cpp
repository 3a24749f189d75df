#include "kernel/cut_condition.hpp"

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "kernel/minimum_cut.hpp"

namespace cledit::detail {
namespace {

constexpr std::size_t kMostMembers = 2048;

}  // namespace

// Every cut parts the first member v from some u. It weighs at least the paths of one or two pairs between
// them, and the least such cut weighs at most the one around u. The exact minimum is needed only in between.
bool cuts_reach(const WorkingGraph& graph, std::span<const Vertex> members, Weight rho, Meter& meter) {
  const std::size_t size = members.size();
  if (size > kMostMembers) return false;
  std::vector<Weight> capacities;
  bool certain = true;
  for (std::size_t u = 0; u < size; ++u) {
    for (const Vertex t : members)
      capacities.push_back(t == members[u] ? 0 : std::abs(graph.weight(members[u], t)));
    Weight around = 0;
    Weight paths = capacities[u];
    for (std::size_t t = 0; t < size; ++t) {
      around += capacities[u * size + t];
      paths += std::min(capacities[t], capacities[u * size + t]);
    }
    meter.count(4 * size);
    if (around < rho) return false;
    certain = certain && paths >= rho;
  }
  return certain || all_cuts_reach(capacities, size, rho, meter);
}

}  // namespace cledit::detail
