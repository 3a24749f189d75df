#include "solver/verify/reduction_check.hpp"

#include <algorithm>
#include <cstdlib>

namespace cledit::detail::verify {
namespace {

bool holds(const Group& group, Vertex v) { return std::binary_search(group.begin(), group.end(), v); }

Wide edge_weight_at(const ProofGraph& graph, Vertex u) {
  Wide sum = 0;
  graph.for_each_listed(u, [&](Vertex, Weight weight) { sum = plus(sum, positive_part(weight)); });
  return sum;
}

// Whether each cut of the group weighs at least `least` in magnitudes. Add vertices one by one, always the
// one most tied to those added. No cut that parts the last two is lighter than the ties of the last
// (Nagamochi and Ibaraki), so if these suffice, the two can count as one.
bool all_cuts_reach(const ProofGraph& graph, const Group& group, Wide least) {
  require(group.size() <= kMostDenseGroup, "the neighbourhood is too large for a minimum cut");
  std::vector<std::vector<Weight>> capacity(group.size());
  for (std::size_t i = 0; i < group.size(); ++i) {
    for (const Vertex v : group)
      capacity[i].push_back(v == group[i] ? 0 : std::abs(graph.weight(group[i], v)));
  }
  std::map<std::size_t, Wide> left;
  for (std::size_t i = 0; i < group.size(); ++i) left[i] = 0;
  while (left.size() > 1) {
    std::map<std::size_t, Wide> ties = left;
    std::size_t added = 0;
    while (ties.size() > 1) {
      added = std::max_element(ties.begin(), ties.end(), [](auto& a, auto& b) {
                return a.second < b.second;
              })->first;
      ties.erase(added);
      for (auto& [i, sum] : ties) sum = plus(sum, capacity[added][i]);
    }
    const auto [last, its_ties] = *ties.begin();
    if (its_ties < least) return false;
    left.erase(last);
    for (const auto& [i, zero] : left) {
      if (i != added)
        capacity[i][added] = capacity[added][i] = finite(plus(capacity[added][i], capacity[last][i]));
    }
  }
  return true;
}

}  // namespace

void merge_twins(ProofGraph& graph, const Group& twins) {
  const Vertex u = twins.front();
  for (const Vertex v : std::span(twins).subspan(1)) {
    require(graph.weight(u, v) >= 0 && graph.bulk(u) == graph.bulk(v), "the vertices are not twins");
    const auto compare = [&](Vertex t, Weight) {
      require(t == u || t == v || graph.weight(u, t) == graph.weight(v, t), "the rows of the twins differ");
    };
    graph.for_each_listed(u, compare);
    graph.for_each_listed(v, compare);
  }
  graph.merge(twins);
}

void merge_neighbourhood(ProofGraph& graph, Vertex v) {
  Group group{v};
  graph.for_each_listed(v, [&](Vertex u, Weight weight) {
    if (weight > 0) group.push_back(u);
  });
  std::sort(group.begin(), group.end());
  const Survey found = graph.survey(group);
  require(found.non_edges_inside < kInfinite, "the neighbourhood holds a forbidden pair");
  const Wide rho = plus(plus(found.non_edges_inside, found.non_edges_inside), found.edges_leaving);
  // Each cut of k vertices holds at least k - 1 pairs.
  require(rho <= times(found.lightest_inside, std::ssize(group) - 1) || all_cuts_reach(graph, group, rho),
          "a cut of the neighbourhood is lighter than rho");
  graph.merge(group);
  if (edge_weight_at(graph, group.front()) == 0) graph.remove(group.front());
}

void forbid_heavy(ProofGraph& graph, Vertex u, const Group& others) {
  const Wide edges = edge_weight_at(graph, u);
  for (const Vertex v : others) {
    require(v != u && -graph.weight(u, v) >= edges, "the non-edge does not outweigh the edges of its vertex");
    graph.forbid(u, v);
  }
}

void isolate(ProofGraph& graph, const Group& cluster, const StatedPacking& packing, Wide packed) {
  for (const Conflict& conflict : packing.conflicts) {
    const auto entries = std::span(packing.entries).subspan(conflict.first, conflict.end - conflict.first);
    const auto is_outside = [&](const Entry& entry) { return !holds(cluster, entry.vertex); };
    require(std::count_if(entries.begin(), entries.end(), is_outside) <= 1,
            "a conflict uses a pair that avoids the cluster");
  }
  const Survey found = graph.survey(cluster);
  const Wide cost = plus(found.non_edges_inside, found.edges_leaving);
  require(found.non_edges_inside < kInfinite && packed >= cost,
          "the packing does not meet the cost of the cluster");
  graph.pay(cost);
  for (const Vertex v : cluster) graph.remove(v);
}

ProofGraph detach(ProofGraph& graph, const Group& part) {
  for (const Vertex u : part) {
    graph.for_each_listed(u, [&](Vertex v, Weight weight) {
      require(weight <= 0 || holds(part, v), "an edge leaves the part");
    });
  }
  ProofGraph detached(graph, part);
  for (const Vertex v : part) graph.remove(v);
  return detached;
}

}  // namespace cledit::detail::verify
