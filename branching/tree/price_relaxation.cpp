#include "branching/tree/price_relaxation.hpp"

#include <algorithm>
#include <vector>

#include "kernel/model/clustering.hpp"

namespace cledit::detail {
namespace {

PriceStart for_subgraph(const WorkingGraph& graph, const PriceStart& start) {
  if (start.prices.empty()) return {};
  const std::vector<Vertex>& vertices = graph.vertices();
  std::vector<Vertex> image = graph.images();
  for (Vertex& v : image)
    v = v == kNoVertex
            ? v
            : static_cast<Vertex>(std::lower_bound(vertices.begin(), vertices.end(), v) - vertices.begin());
  return start.renamed(image, static_cast<Vertex>(vertices.size()));
}

}  // namespace

NodePrices::NodePrices(const WorkingGraph& graph, const Graph& subgraph, const PriceStart& start,
                       const Clustering& solution, const Ascent::Limits& limits, std::uint64_t seed)
    : graph_(graph), bound_(subgraph, for_subgraph(graph, start), start.prices.empty(), limits, seed) {
  if (start.prices.empty()) bound_.add_solution(restricted(solution, graph.vertices()));
}

Prices NodePrices::best() const {
  Prices prices = bound_.best();
  for (Vertex& v : prices.order) v = graph_.vertices()[v];
  return prices;
}

Clustering NodePrices::round() {
  const Clustering rounded = bound_.round();
  Clustering labels(graph_.capacity());
  for (std::size_t i = 0; i < rounded.size(); ++i) labels[graph_.vertices()[i]] = rounded[i];
  return labels;
}

Pair NodePrices::most_undecided_edge() const {
  const auto [u, v] = bound_.most_undecided_edge();
  return {graph_.vertices()[std::min(u, v)], graph_.vertices()[std::max(u, v)]};
}

}  // namespace cledit::detail
