#include "kernel/model/clustering.hpp"

#include <algorithm>
#include <numeric>

#include "kernel/model/unions.hpp"

namespace cledit::detail {

Clustering singletons(Vertex size) {
  Clustering clustering(size);
  std::iota(clustering.begin(), clustering.end(), Vertex{0});
  return clustering;
}

Vertex normalize(Clustering& clustering) {
  std::vector<Vertex> renamed(clustering.size(), kNoVertex);
  Vertex count = 0;
  for (Vertex& label : clustering) {
    if (renamed[label] == kNoVertex) renamed[label] = count++;
    label = renamed[label];
  }
  return count;
}

Clustering restricted(const Clustering& clustering, std::span<const Vertex> vertices) {
  std::vector<Pair> by_label;
  for (Vertex i = 0; i < vertices.size(); ++i) by_label.push_back({clustering[vertices[i]], i});
  std::sort(by_label.begin(), by_label.end(), [](const Pair& a, const Pair& b) { return a.u < b.u; });
  Clustering result(vertices.size());
  Vertex label = 0;
  for (std::size_t i = 0; i < by_label.size(); ++i) {
    if (i > 0 && by_label[i].u != by_label[i - 1].u) ++label;
    result[by_label[i].v] = label;
  }
  return result;
}

Clusters::Clusters(Clustering clustering)
    : labels_(std::move(clustering)),
      first_(std::size_t{normalize(labels_)} + 1),
      members_(labels_.size()),
      positions_(labels_.size()) {
  for (Vertex v = 0; v < labels_.size(); ++v) positions_[v] = first_[labels_[v] + 1]++;
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  for (Vertex v = 0; v < labels_.size(); ++v) members_[first_[labels_[v]] + positions_[v]] = v;
}

std::vector<Vertex> Clusters::leaders() const {
  std::vector<Vertex> leaders;
  for (Vertex cluster = 0; cluster < count(); ++cluster) leaders.push_back(members_[first_[cluster]]);
  return leaders;
}

Clustering components(const Graph& graph, Weight least) {
  Unions unions(graph.size());
  graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    if (weight >= least) unions.join(u, v);
  });
  return unions.clustering();
}

Clustering connected_clusters(const Graph& graph, const Clustering& clustering) {
  Unions unions(graph.size());
  graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    if (weight > 0 && clustering[u] == clustering[v]) unions.join(u, v);
  });
  return unions.clustering();
}

std::vector<Wide> attachments(const Graph& graph, const Clusters& clusters) {
  const Clustering& labels = clusters.labels();
  std::vector<Weight> bulks(clusters.count());
  for (Vertex v = 0; v < graph.size(); ++v) bulks[labels[v]] += graph.bulk(v);
  std::vector<Wide> result(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) {
    Weight unlisted = bulks[labels[v]] - graph.bulk(v);
    for (const Arc& arc : graph.arcs(v)) {
      if (labels[arc.to] != labels[v]) continue;
      result[v] += arc.weight;
      unlisted -= graph.bulk(arc.to);
    }
    result[v] += repeated(graph.missing(), unlisted * graph.bulk(v));
  }
  return result;
}

std::vector<Vertex> representatives(const Graph& graph, const Clusters& clusters) {
  const std::vector<Wide> attached = attachments(graph, clusters);
  std::vector<Vertex> result = clusters.leaders();
  for (Vertex v = 0; v < graph.size(); ++v) {
    Vertex& best = result[clusters.labels()[v]];
    if (attached[v] > attached[best]) best = v;
  }
  return result;
}

std::vector<Vertex> cluster_sizes(const Graph& graph, const Clustering& clustering) {
  std::vector<Vertex> sizes(graph.cluster_limits().has_size() ? graph.size() : 0);
  for (Vertex v = 0; v < sizes.size(); ++v) sizes[clustering[v]] += graph.members(v);
  return sizes;
}

std::vector<Weight> inner_weights(const Graph& graph, const Clustering& clustering) {
  std::vector<Weight> inner(graph.size());
  std::vector<Weight> unlisted(graph.size());
  std::vector<Vertex> bulk(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) {
    unlisted[clustering[v]] += Weight{bulk[clustering[v]]} * graph.bulk(v);
    bulk[clustering[v]] += graph.bulk(v);
  }
  graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    if (clustering[u] != clustering[v]) return;
    if (weight != kInfinite) inner[clustering[u]] = add_weights(inner[clustering[u]], weight);
    unlisted[clustering[u]] -= Weight{graph.bulk(u)} * graph.bulk(v);
  });
  for (Vertex label = 0; label < graph.size(); ++label) {
    inner[label] = add_weights(inner[label], repeated(graph.missing(), unlisted[label]));
  }
  const std::vector<Vertex> sizes = cluster_sizes(graph, clustering);
  for (Vertex label = 0; label < sizes.size(); ++label) {
    if (sizes[label] > graph.cluster_limits().largest) inner[label] = kForbidden;
  }
  return inner;
}

// The cost is the weight of all edges, less the weight of the pairs inside clusters. An infinite edge
// counts in neither sum, unless it is cut.
Weight cost_of(const Graph& graph, const Clustering& clustering) {
  Weight cost = 0;
  graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    if (weight != kInfinite || clustering[u] != clustering[v]) cost = add_costs(cost, cost_apart(weight));
  });
  for (const Weight inner : inner_weights(graph, clustering)) {
    if (cost == kInfinite || inner == kForbidden) return kInfinite;
    cost -= inner;
  }
  return cost;
}

Weight cost_of_solution(const Graph& graph, const Clustering& clustering) {
  const ClusterLimits& limits = graph.cluster_limits();
  return !limits.has_count() || limits.allows(Clusters(clustering).count()) ? cost_of(graph, clustering)
                                                                            : kInfinite;
}

}  // namespace cledit::detail
