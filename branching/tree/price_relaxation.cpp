#include "branching/tree/price_relaxation.hpp"

#include <algorithm>
#include <vector>

#include "kernel/model/clustering.hpp"

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(double, kPricesPay, 0.65, 0, 1,
                 "a tree is bounded by prices if they leave at most this share of the packing's gap");

PriceStart for_subgraph(const WorkingGraph& graph, const PriceStart& start) {
  const std::vector<Vertex>& vertices = graph.vertices();
  std::vector<Vertex> image = graph.images();
  for (Vertex& v : image)
    v = v == kNoVertex
            ? v
            : static_cast<Vertex>(std::lower_bound(vertices.begin(), vertices.end(), v) - vertices.begin());
  return start.renamed(image, static_cast<Vertex>(vertices.size()));
}

}  // namespace

std::shared_ptr<const PublishedPrices> PriceRelaxation::better_than(double reached) const {
  if (at_.bulletin == nullptr) return nullptr;
  const std::shared_ptr<const PublishedPrices> published = at_.bulletin->prices.read();
  const auto cutoff = static_cast<double>(at_.goal.cutoff());
  const bool pays =
      published && published->is_final && cutoff - published->estimate <= kPricesPay() * (cutoff - reached);
  return pays ? published : nullptr;
}

Relaxation::Verdict PriceRelaxation::load(WarmStart& start, bool /*is_new_node*/, const Team& /*team*/) {
  if (start.prices.prices.empty() && !at_.is_root && at_.bulletin != nullptr) {
    if (const auto published = better_than(at_.bulletin->root_estimate)) start.prices = published->start;
  }
  if (start.prices.prices.empty() || !is_on(Technique::kPrices)) return Verdict::kStalled;
  const Spending spending(Technique::kPrices, at_.work);
  const Graph subgraph = at_.graph.extract(at_.graph.vertices());
  at_.work +=
      10 * (at_.form == Form::kMatrix ? Work{subgraph.size()} * subgraph.size() / 2 : subgraph.arc_count());
  if (!suits_prices(subgraph)) return Verdict::kStalled;
  prices_.emplace(subgraph, for_subgraph(at_.graph, start.prices), false, at_.limits, at_.random.next());
  return Verdict::kGoOn;
}

Relaxation::Verdict PriceRelaxation::improve(Work quota, const Team& team) {
  const Spending spending(Technique::kPrices, at_.work);
  at_.work += prices_->improve(at_.target(), quota, team);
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
  Meter meter(at_.limits.stop);
  const auto [u, v] =
      prices_->branching_edge(restricted(at_.incumbent.clustering(), at_.graph.vertices()), meter);
  at_.work += meter.work();
  return {at_.graph.vertices()[std::min(u, v)], at_.graph.vertices()[std::max(u, v)]};
}

WarmStart PriceRelaxation::save() const {
  return {{}, {}, 0, 0, prices_->save().renamed(at_.graph.vertices(), at_.graph.capacity())};
}

}  // namespace cledit::detail
