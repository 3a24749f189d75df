#include "kernel/instance/instance.hpp"

#include <algorithm>
#include <cstdlib>
#include <set>
#include <stdexcept>
#include <utility>

#include "kernel/support/random.hpp"

namespace cledit::detail {

Decimal Instance::value(Weight units) const {
  if (std::abs(units) >= kInfinite) return units > 0 ? Decimal::infinity() : -Decimal::infinity();
  return Decimal::of(units, -decimals);
}

Instance with_groups_listed(const Instance& instance) {
  Instance listed = instance;
  const SetList groups = std::exchange(listed.groups, {});
  std::size_t count = 0;
  for (std::size_t i = 0; i < groups.size(); ++i) count += groups[i].size() * (groups[i].size() - 1) / 2;
  if (count > kMostPairsOfGroups)
    throw std::length_error("the groups that must be apart have " + std::to_string(count) +
                            " pairs, too many to list; only a plain solve can do without that");
  for (std::size_t i = 0; i < groups.size(); ++i) {
    for (auto u = groups[i].begin(); u != groups[i].end(); ++u) {
      for (auto v = u + 1; v != groups[i].end(); ++v) listed.apart.push_back({*u, *v});
    }
  }
  return listed;
}

// The sum over all pairs of hash(weight) * key(u) * key(v), which has a closed form for unlisted pairs.
std::uint64_t fingerprint(const Instance& instance) {
  const Graph& graph = *instance.graph;
  const auto key = [](Vertex v) { return mix(v) | 1U; };
  const auto hash = [](Weight weight) { return mix(static_cast<std::uint64_t>(weight)); };
  std::uint64_t sum = mix(mix(graph.size()) + static_cast<std::uint64_t>(instance.decimals));
  std::uint64_t keys = 0;
  for (Vertex v = 0; v < graph.size(); ++v) {
    sum += hash(graph.missing()) * keys * key(v);
    keys += key(v);
    // A bulk of 0 hashes like 1, which is how stored files have a vertex without edges under modularity.
    if (graph.bulk(v) > 1) sum += mix(key(v) + graph.bulk(v));
  }
  graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    sum += (hash(weight) - hash(graph.missing())) * key(u) * key(v);
  });
  std::set<std::uint64_t> constraints;
  for (const Pair& pair : instance.together) constraints.insert(mix(key(pair.u) * key(pair.v) + 1));
  for (const Pair& pair : instance.apart) constraints.insert(mix(key(pair.u) * key(pair.v) + 2));
  for (std::size_t i = 0; i < instance.groups.size(); ++i) {
    std::uint64_t members = 3;
    for (const Vertex v : instance.groups[i]) members += key(v);
    constraints.insert(mix(members));
  }
  for (const std::uint64_t constraint : constraints) sum += constraint;
  const ClusterLimits& limits = instance.cluster_limits;
  if (limits.has_size()) sum += mix(~mix(limits.largest));
  return limits.has_count() ? sum + mix(mix(limits.least) + limits.most) : sum;
}

}  // namespace cledit::detail
