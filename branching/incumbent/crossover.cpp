#include "branching/incumbent/crossover.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "kernel/model/unions.hpp"

namespace cledit::detail {
namespace {

// Labels each cluster by its least vertex.
Clustering by_leader(Clustering clustering) {
  std::vector<Vertex> leader(clustering.size(), kNoVertex);
  for (Vertex v = 0; v < clustering.size(); ++v) {
    if (leader[clustering[v]] == kNoVertex) leader[clustering[v]] = v;
    clustering[v] = leader[clustering[v]];
  }
  return clustering;
}

// A clustering with labels below twice its size, whose moves report what they gain.
class Mover {
 public:
  Mover(const Graph& graph, Clustering labels)
      : graph_(graph),
        labels_(std::move(labels)),
        bulk_(2 * labels_.size()),
        sizes_(cluster_sizes(graph, labels_)) {
    for (Vertex v = 0; v < graph.size(); ++v) bulk_[labels_[v]] += graph.bulk(v);
    sizes_.resize(2 * sizes_.size());
  }

  // A forbidden pair counts as a vast weight, so that moving there and back gains 0.
  Wide move(Vertex v, Vertex to) {
    const Vertex from = std::exchange(labels_[v], to);
    bulk_[from] -= graph_.bulk(v);
    if (!sizes_.empty()) {
      sizes_[from] -= graph_.members(v);
      sizes_[to] += graph_.members(v);
    }
    Wide gain = 0;
    Weight unlisted_bulk = bulk_[to] - bulk_[from];
    for (const Arc& arc : graph_.arcs(v)) {
      const Weight sign = (labels_[arc.to] == to ? 1 : 0) - (labels_[arc.to] == from ? 1 : 0);
      gain += sign * arc.weight;
      unlisted_bulk -= sign * graph_.bulk(arc.to);
    }
    bulk_[to] += graph_.bulk(v);
    return gain + Wide{graph_.missing()} * unlisted_bulk * graph_.bulk(v);
  }

  const Clustering& labels() const { return labels_; }
  bool is_in_oversize(Vertex v) const {
    return !sizes_.empty() && sizes_[labels_[v]] > graph_.cluster_limits().largest;
  }

 private:
  const Graph& graph_;
  Clustering labels_;
  std::vector<Weight> bulk_;
  std::vector<Vertex> sizes_;  // If they have a limit.
};

}  // namespace

Clustering aligned(const Clustering& base, const Clustering& donor) {
  const auto size = static_cast<Vertex>(base.size());
  const Clusters overlaps(agreement(base, donor));
  std::vector<Vertex> order = singletons(overlaps.count());
  std::stable_sort(order.begin(), order.end(),
                   [&](Vertex a, Vertex b) { return overlaps[a].size() > overlaps[b].size(); });
  std::vector<Vertex> label(size, kNoVertex);
  std::vector<char> is_taken(size);
  for (const Vertex overlap : order) {
    const Vertex v = overlaps[overlap].front();
    if (label[donor[v]] == kNoVertex && std::exchange(is_taken[base[v]], 1) == 0) label[donor[v]] = base[v];
  }
  Clustering result = donor;
  for (Vertex& cluster : result) cluster = label[cluster] == kNoVertex ? size + cluster : label[cluster];
  return result;
}

Clustering best_of_both(const Graph& graph, const Clustering& first, const Clustering& second) {
  const Clustering a = by_leader(first);
  Clustering b = by_leader(second);
  Unions unions(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) {
    unions.join(v, a[v]);
    unions.join(v, b[v]);
  }
  const Clustering region = unions.clustering();
  const std::vector<Weight> inner_a = inner_weights(graph, a);
  const std::vector<Weight> inner_b = inner_weights(graph, b);
  std::vector<Wide> lead_of_a(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) lead_of_a[region[v]] += inner_a[v] - inner_b[v];
  for (Vertex v = 0; v < graph.size(); ++v) {
    if (lead_of_a[region[v]] > 0) b[v] = a[v];
  }
  return b;
}

Clustering graft(const Graph& graph, const Clustering& base, const Clustering& donor) {
  const Clustering wanted = aligned(base, donor);
  Unions unions(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (const Arc& arc : graph.arcs(v).first(wanted[v] == base[v] ? 0 : graph.arcs(v).size())) {
      if (wanted[arc.to] != base[arc.to]) unions.join(v, arc.to);
    }
  }
  const Clusters changes(unions.clustering());
  Mover mover(graph, base);
  for (Vertex change = 0; change < changes.count(); ++change) {
    if (wanted[changes[change].front()] == base[changes[change].front()]) continue;
    Wide gain = 0;
    for (const Vertex v : changes[change]) gain += mover.move(v, wanted[v]);
    if (gain >= 0 && std::ranges::none_of(changes[change], [&](Vertex v) { return mover.is_in_oversize(v); }))
      continue;
    for (const Vertex v : changes[change]) mover.move(v, base[v]);
  }
  Clustering result = mover.labels();
  result.resize(2 * result.size());
  normalize(result);
  result.resize(graph.size());
  return result;
}

Clustering largest_in_turn(const Clustering& first, const Clustering& second) {
  const std::array parents{Clusters(first), Clusters(second)};
  std::array<std::vector<std::size_t>, 2> left;
  for (std::size_t side = 0; side < 2; ++side) {
    for (Vertex i = 0; i < parents[side].count(); ++i) left[side].push_back(parents[side][i].size());
  }
  Clustering result(first.size(), kNoVertex);
  for (Vertex label = 0, taken = 0; taken < result.size(); ++label) {
    const std::vector<std::size_t>& sizes = left[label % 2];
    const auto largest = static_cast<Vertex>(std::max_element(sizes.begin(), sizes.end()) - sizes.begin());
    for (const Vertex v : parents[label % 2][largest]) {
      if (result[v] != kNoVertex) continue;
      result[v] = label;
      ++taken;
      for (std::size_t side = 0; side < 2; ++side) --left[side][parents[side].labels()[v]];
    }
  }
  return result;
}

Clustering agreement(const Clustering& first, const Clustering& second) {
  const Clusters clusters(first);
  Clustering result(first.size());
  std::vector<Vertex> leader(first.size(), kNoVertex);
  for (Vertex cluster = 0; cluster < clusters.count(); ++cluster) {
    for (const Vertex v : clusters[cluster]) {
      Vertex& label = leader[second[v]];
      if (label == kNoVertex || first[label] != first[v]) label = v;
      result[v] = label;
    }
  }
  return result;
}

}  // namespace cledit::detail
