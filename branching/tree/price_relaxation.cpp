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

Relaxation::Verdict PriceRelaxation::load(WarmStart& start, bool /*is_new_node*/, const Team& /*team*/) {
  const Spending spending(Technique::kPrices, at_.work);
  const Graph subgraph = at_.graph.extract(at_.graph.vertices());
  if (!is_on(Technique::kPrices) || !suits_prices(subgraph)) return Verdict::kStalled;
  const bool is_cold = start.prices.prices.empty();
  prices_.emplace(subgraph, for_subgraph(at_.graph, start.prices), is_cold, at_.limits, at_.random.next());
  if (is_cold) prices_->add_solution(restricted(at_.incumbent.clustering(), at_.graph.vertices()));
  return Verdict::kGoOn;
}

Relaxation::Verdict PriceRelaxation::improve(Work /*quota*/, const Team& team) {
  const Spending spending(Technique::kPrices, at_.work);
  at_.work += prices_->improve(at_.target(), team);
  if (at_.is_stopped() || (!prices_->stalled() && prices_->bound() < at_.target())) return Verdict::kGoOn;
  if (at_.is_worth_logging(prices_->bound())) {
    Prices best = prices_->best();
    for (Vertex& v : best.order) v = at_.graph.vertices()[v];
    if (prices_->bound() > 0) at_.proof.prices(best);
    at_.raise_bound(prices_->bound());
  }
  if (at_.is_closed()) return Verdict::kGoOn;
  at_.offer_rounding([&] { return round(); });
  return Verdict::kStalled;
}

Clustering PriceRelaxation::round() {
  const Clustering rounded = prices_->round();
  Clustering labels(at_.graph.capacity());
  for (std::size_t i = 0; i < rounded.size(); ++i) labels[at_.graph.vertices()[i]] = rounded[i];
  return labels;
}

Pair PriceRelaxation::branching_edge() {
  const auto [u, v] = prices_->most_undecided_edge();
  return {at_.graph.vertices()[std::min(u, v)], at_.graph.vertices()[std::max(u, v)]};
}

WarmStart PriceRelaxation::save() const {
  return {{}, {}, 0, 0, prices_->save().renamed(at_.graph.vertices(), at_.graph.capacity())};
}

}  // namespace cledit::detail
