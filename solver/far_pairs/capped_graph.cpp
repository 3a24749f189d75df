#include "solver/far_pairs/capped_graph.hpp"

#include <algorithm>
#include <cstdlib>
#include <stdexcept>
#include <utility>

#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(double, kMostListedShare, 0.06, 0, 1,
                 "far pairs are left out if at most this share of all pairs stays listed");

bool stays_listed(Weight weight, Weight cap) { return weight > -cap || weight == kForbidden; }

void require_room(const Graph& graph) {
  const Wide all_pairs = Wide{graph.size()} * (graph.size() - 1) / 2;
  Wide total = (all_pairs - static_cast<Wide>(graph.arc_count() / 2)) * -graph.missing();
  graph.for_each_pair(
      [&](Vertex, Vertex, Weight weight) { total += std::abs(weight) == kInfinite ? 0 : std::abs(weight); });
  if (total > kMaxTotalWeight)
    throw std::range_error("the weights of the pairs that matter add up to more than 2^60 units");
}

}  // namespace

// At the weight of a typical edge, a raised pair still cancels one, so few of them are ever joined.
CappedGraph::Cap CappedGraph::cap_for(const Graph& graph, double unlisted) {
  const double pairs = static_cast<double>(graph.arc_count()) / 2 + unlisted;
  const auto cap = static_cast<Weight>(typical_weight(graph));
  double listed = stays_listed(graph.missing(), cap) ? unlisted : 0;
  graph.for_each_pair([&](Vertex, Vertex, Weight weight) { listed += stays_listed(weight, cap) ? 1 : 0; });
  return {cap, cap <= kMaxTotalWeight && listed <= kMostListedShare() * pairs && listed < pairs};
}

Weight CappedGraph::cap_for(const Instance& instance) {
  const Graph& graph = *instance.graph;
  const double listed = static_cast<double>(graph.arc_count()) / 2;
  const double unlisted = graph.size() * (graph.size() - 1.0) / 2 - listed;
  if (instance.modularity || unlisted > listed || graph.edge_count() == 0) return 0;
  const Cap cap = cap_for(graph, unlisted);
  return cap.pays ? cap.weight : 0;
}

CappedGraph::CappedGraph(const Instance& instance, Weight cap, Meter& meter)
    : graph_(instance.graph), weigh_(instance.weigh_unlisted) {
  if (weigh_) require_room(*graph_);
  if (cap == 0) return;
  const Graph& whole = *instance.graph;
  std::vector<WeightedPair> kept;
  for (Vertex u = 0; u < whole.size(); ++u) {
    auto arc = std::ranges::upper_bound(whole.arcs(u), u, {}, &Arc::to);
    for (Vertex v = u + 1; v < whole.size(); ++v) {
      const Weight weight = arc != whole.arcs(u).end() && arc->to == v ? arc++->weight : whole.missing();
      if (stays_listed(weight, cap)) kept.push_back({u, v, weight});
    }
  }
  meter.count(whole.arc_count());
  graph_ = std::make_shared<const Graph>(whole.size(), kept, -cap);
  weigh_ = [&whole](std::span<WeightedPair> pairs) {
    for (WeightedPair& pair : pairs) pair.weight = whole.weight(pair.u, pair.v);
  };
}

bool CappedGraph::list_joined(const Clustering& clustering, Meter& meter) {
  if (!weigh_) return false;
  const Clusters clusters(clustering);
  std::vector<WeightedPair> joined;
  std::vector<Vertex> listed_with(graph_->size(), kNoVertex);
  for (Vertex cluster = 0; cluster < clusters.count(); ++cluster) {
    for (const Vertex u : clusters[cluster]) {
      for (const Arc& arc : graph_->arcs(u)) listed_with[arc.to] = u;
      for (const Vertex v : clusters[cluster].subspan(clusters.positions()[u] + 1)) {
        if (listed_with[v] != u) joined.push_back({u, v, 0});
      }
    }
  }
  meter.count(graph_->arc_count() + 10 * joined.size());
  if (!joined.empty()) weigh_(joined);
  std::erase_if(joined, [&](const WeightedPair& pair) { return pair.weight >= graph_->missing(); });
  if (joined.empty()) return false;
  std::ranges::sort(joined, {}, [](const WeightedPair& pair) { return std::pair(pair.u, pair.v); });
  graph_ = std::make_shared<const Graph>(graph_->with_weights(joined));
  require_room(*graph_);
  return true;
}

}  // namespace cledit::detail
