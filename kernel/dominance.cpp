#include "kernel/dominance.hpp"

#include "kernel/model/unions.hpp"

namespace cledit::detail {
namespace {

// A pass takes linear time. Passes go on while they have removed a vertex for every so many pairs visited,
// with an allowance that lets a small graph go one vertex at a time.
constexpr std::size_t kArcsPerRemoval = 200;
constexpr std::size_t kFreeArcs = 5'000'000;

}  // namespace

std::vector<Pair> dominant_edges(const Graph& graph, std::span<const Vertex> vertices) {
  Weight total_bulk = 0;
  for (const Vertex v : vertices) total_bulk += graph.bulk(v);
  std::vector<Pair> found;
  for (const Vertex u : vertices) {
    Arc heaviest{kNoVertex, 0};
    Weight magnitudes = 0;
    Weight unlisted_bulk = total_bulk - graph.bulk(u);
    for (const Arc& arc : graph.arcs(u)) {
      if (arc.weight > heaviest.weight) heaviest = arc;
      magnitudes = add_costs(magnitudes, std::abs(arc.weight));
      unlisted_bulk -= graph.bulk(arc.to);
    }
    magnitudes = add_costs(magnitudes, -repeated(graph.missing(), unlisted_bulk * graph.bulk(u)));
    if (heaviest.to != kNoVertex && magnitudes != kInfinite && 2 * heaviest.weight >= magnitudes)
      found.push_back({u, heaviest.to});
  }
  return found;
}

std::vector<Vertex> heavy_non_edges(const Graph& graph, Vertex u) {
  Weight edges = 0;
  for (const Arc& arc : graph.arcs(u)) edges += cost_apart(arc.weight);
  std::vector<Vertex> found;
  for (const Arc& arc : graph.arcs(u)) {
    if (arc.weight != kForbidden && -arc.weight >= edges) found.push_back(arc.to);
  }
  return found;
}

void merge_dominant_edges(Reduction& reduction, const Stop& stop) {
  const std::size_t size_before = reduction.graph().size();
  for (std::size_t visited = 0; !stop.reached();) {
    const Graph& graph = reduction.graph();
    const std::vector<Pair> edges = dominant_edges(graph, singletons(graph.size()));
    visited += graph.arc_count();
    if (edges.empty() || visited > kFreeArcs + kArcsPerRemoval * (size_before - graph.size() + edges.size()))
      return;
    reduction.proof().pairs("dominant", edges);
    reduction.counts().dominant += edges.size();
    Unions unions(graph.size());
    for (const auto [u, v] : edges) unions.join(u, v);
    reduction.merge(Clusters(unions.clustering()), {});
  }
}

}  // namespace cledit::detail
