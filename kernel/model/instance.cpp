#include "kernel/model/instance.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <set>

#include "kernel/reduction.hpp"
#include "kernel/support/random.hpp"

namespace cledit::detail {

Decimal Instance::value(Weight units) const {
  if (std::abs(units) >= kInfinite) return units > 0 ? Decimal::infinity() : -Decimal::infinity();
  return Decimal::of(units, -decimals);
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
  }
  graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    sum += (hash(weight) - hash(graph.missing())) * key(u) * key(v);
  });
  std::set<std::uint64_t> constraints;
  for (const Pair& pair : instance.together) constraints.insert(mix(key(pair.u) * key(pair.v) + 1));
  for (const Pair& pair : instance.apart) constraints.insert(mix(key(pair.u) * key(pair.v) + 2));
  for (const std::uint64_t constraint : constraints) sum += constraint;
  return sum;
}

ConstrainedGraph apply_constraints(const Instance& instance, Weight divisor) {
  ConstrainedGraph result{instance.graph, 0, {}};
  if (divisor != 1) result.graph = std::make_shared<const Graph>(instance.graph->divided_by(divisor));
  const Graph& graph = *result.graph;

  std::map<std::pair<Vertex, Vertex>, Weight> forced;
  for (const Weight demand : {kInfinite, kForbidden}) {
    for (const auto [u, v] : demand == kInfinite ? instance.together : instance.apart) {
      if (u == v && demand == kInfinite) continue;
      const auto [entry, is_new] = forced.try_emplace(std::minmax(u, v), demand);
      if (u == v || entry->second != demand || graph.weight(u, v) == -demand)
        return {result.graph, kInfinite, {u, v}};
      if (is_new)
        result.paid +=
            demand == kInfinite ? cost_together(graph.weight(u, v)) : cost_apart(graph.weight(u, v));
    }
  }
  if (!forced.empty()) {
    std::vector<WeightedPair> pairs;
    graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
      if (!forced.contains({u, v})) pairs.push_back({u, v, weight});
    });
    for (const auto& [pair, weight] : forced) pairs.push_back({pair.first, pair.second, weight});
    result.graph = std::make_shared<const Graph>(graph.size(), pairs, graph.missing());
  }
  result.contradiction = find_contradiction(*result.graph);
  return result;
}

}  // namespace cledit::detail
