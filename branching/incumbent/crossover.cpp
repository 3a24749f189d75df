#include "branching/incumbent/crossover.hpp"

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

}  // namespace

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
