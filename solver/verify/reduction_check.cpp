#include "solver/verify/reduction_check.hpp"

#include <algorithm>

namespace cledit::detail::verify {
namespace {

bool holds(const Group& group, Vertex v) { return std::binary_search(group.begin(), group.end(), v); }

Amount edge_weight_at(const ProofGraph& graph, Vertex u) {
  Amount sum;
  graph.for_each_listed(u, [&](Vertex, Amount weight) { sum += positive_part(weight); });
  return sum;
}

// Whether each cut of the group weighs at least `least` in magnitudes. Add vertices one by one, always the
// one most tied to those added. No cut that parts a vertex from the one added before it is lighter than its
// ties (Nagamochi and Ibaraki), so if these suffice, the two can count as one. The ties of the last are a
// cut.
bool all_cuts_reach(const ProofGraph& graph, const Group& group, Exact least) {
  require(group.size() <= kMostDenseGroup, "the neighbourhood is too large for a minimum cut");
  using Capacity = Checked<Weight>;
  using Matrix = std::vector<std::vector<Capacity>>;
  Matrix capacity(group.size());
  for (std::size_t i = 0; i < group.size(); ++i) {
    for (const Vertex v : group)
      capacity[i].emplace_back(v == group[i] ? 0 : magnitude(graph.weight(group[i], v)).finite());
  }
  while (capacity.size() > 1) {
    const std::size_t size = capacity.size();
    std::vector<Capacity> ties(size);  // -1 once it is added.
    std::vector<std::size_t> set(size);
    std::size_t sets = 0;
    for (std::size_t count = 0; count < size; ++count) {
      const auto added = static_cast<std::size_t>(std::max_element(ties.begin(), ties.end()) - ties.begin());
      const bool is_apart = count == 0 || Exact(ties[added]) < least;
      if (is_apart && count + 1 == size) return false;
      set[added] = is_apart ? sets++ : sets - 1;
      ties[added] = -1;
      for (std::size_t i = 0; i < size; ++i) ties[i] += ties[i] < 0 ? 0 : capacity[added][i];
    }
    Matrix merged(sets, std::vector<Capacity>(sets));
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < size; ++j) {
        if (set[i] != set[j]) merged[set[i]][set[j]] += capacity[i][j];
      }
    }
    capacity = std::move(merged);
  }
  return true;
}

// For a rule that makes the group a cluster, and only takes vertices from the others.
void lift_for_cluster(ProofGraph& graph, const Group& group) {
  graph.fits_a_cluster(group) ? graph.lift_count() : graph.lift_limits();
}

}  // namespace

void merge_twins(ProofGraph& graph, const Group& twins) {
  const Vertex u = twins.front();
  for (const Vertex v : std::span(twins).subspan(1)) {
    require(graph.weight(u, v) >= 0 && (graph.are_unlisted_free() || graph.bulk(u) == graph.bulk(v)),
            "the vertices are not twins");
    const auto compare = [&](Vertex t, Amount) {
      require(t == u || t == v || graph.weight(u, t) == graph.weight(v, t), "the rows of the twins differ");
    };
    graph.for_each_listed(u, compare);
    graph.for_each_listed(v, compare);
  }
  graph.lift_limits();
  graph.merge(twins);
}

void merge_neighbourhood(ProofGraph& graph, Vertex v) {
  Group group{v};
  graph.for_each_listed(v, [&](Vertex u, Amount weight) {
    if (weight > 0) group.push_back(u);
  });
  std::sort(group.begin(), group.end());
  const Survey found = graph.survey(group);
  require(found.non_edges_inside.is_finite(), "the neighbourhood holds a forbidden pair");
  const Exact rho = (found.non_edges_inside + found.cost_as_cluster()).finite();
  // Each cut of k vertices holds at least k - 1 pairs.
  require(rho <= found.lightest_inside.times(group.size() - 1) || all_cuts_reach(graph, group, rho),
          "a cut of the neighbourhood is lighter than rho");
  lift_for_cluster(graph, group);
  graph.merge(group);
  if (edge_weight_at(graph, group.front()) == 0) graph.remove(group.front());
}

void forbid_heavy(ProofGraph& graph, Vertex u, const Group& others) {
  graph.lift_count();
  const Amount edges = edge_weight_at(graph, u);
  for (const Vertex v : others) {
    require(v != u && -graph.weight(u, v) >= edges, "the non-edge does not outweigh the edges of its vertex");
    graph.forbid(u, v);
  }
}

void forbid_oversize(ProofGraph& graph, Vertex u, const Group& others) {
  for (const Vertex v : others) {
    require(v != u && !graph.fits_a_cluster({u, v}), "the pair fits into a cluster");
    graph.forbid(u, v);
  }
}

void merge_dominant(ProofGraph& graph, const std::vector<Pair>& edges) {
  Exact all_bulk;
  for (const Vertex v : graph.vertices()) all_bulk += graph.bulk(v);
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const auto [u, partner] = edges[i];
    require(u != partner && (i == 0 || edges[i - 1].u < u), "the dominant edges do not ascend");
    Amount others;
    Exact unlisted_bulk = all_bulk - graph.bulk(u);
    graph.for_each_listed(u, [&, partner = partner](Vertex v, Amount weight) {
      unlisted_bulk -= graph.bulk(v);
      if (v != partner) others += magnitude(weight);
    });
    others += -graph.unlisted(unlisted_bulk * graph.bulk(u));
    require(graph.weight(u, partner) >= others, "the edge does not outweigh the other pairs of its vertex");
  }
  graph.lift_limits();
  graph.merge_pairs(edges);
}

void isolate(ProofGraph& graph, const Group& cluster, const StatedPacking& packing, Exact packed) {
  for (const Conflict& conflict : packing.conflicts) {
    const auto entries = std::span(packing.entries).subspan(conflict.first, conflict.end - conflict.first);
    const auto is_outside = [&](const Entry& entry) { return !holds(cluster, entry.vertex); };
    require(
        conflict.kind == Conflict::kVector && std::count_if(entries.begin(), entries.end(), is_outside) <= 1,
        "a conflict uses a pair that avoids the cluster");
  }
  const Amount cost = graph.survey(cluster).cost_as_cluster();
  require(packed >= cost, "the packing does not meet the cost of the cluster");
  lift_for_cluster(graph, cluster);
  graph.pay(cost);
  for (const Vertex v : cluster) graph.remove(v);
}

ProofGraph detach(ProofGraph& graph, const Group& part) {
  for (const Vertex u : part) {
    graph.for_each_listed(u, [&](Vertex v, Amount weight) {
      require(weight <= 0 || holds(part, v), "an edge leaves the part");
    });
  }
  graph.lift_count();
  ProofGraph detached(graph, part);
  for (const Vertex v : part) graph.remove(v);
  return detached;
}

ProofGraph detach_block(ProofGraph& graph, const Group& block, Vertex anchor) {
  require(graph.are_unlisted_free() && holds(block, anchor),
          "a block needs its anchor, and free unlisted pairs");
  graph.lift_limits();
  ProofGraph detached(graph, block);
  for (const Vertex u : block) {
    if (u == anchor) continue;
    graph.for_each_listed(u, [&](Vertex v, Amount weight) {
      require(weight == 0 || holds(block, v), "a pair leaves the block");
    });
    graph.remove(u);
  }
  return detached;
}

}  // namespace cledit::detail::verify
