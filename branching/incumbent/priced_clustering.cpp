#include "branching/incumbent/priced_clustering.hpp"

#include <cassert>
#include <utility>

namespace cledit::detail {

PricedClustering::PricedClustering(const Graph& graph, const Clustering& clustering,
                                   std::span<const double> prices, Meter& meter)
    : graph_(graph), prices_(prices), labels_(clustering), members_(graph.size()), slacks_(graph.size()) {
  // Each vertex is charged the unlisted weight to those before it, and the listed pairs then correct that.
  std::vector<double> bulks(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) {
    slacks_[labels_[v]] +=
        prices[v] - static_cast<double>(graph.missing()) * graph.bulk(v) * bulks[labels_[v]];
    bulks[labels_[v]] += graph.bulk(v);
    members_[labels_[v]].push_back(v);
  }
  graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    if (labels_[u] == labels_[v])
      slacks_[labels_[u]] -= static_cast<double>(weight - graph.unlisted_weight(u, v));
  });
  for (Vertex label = 0; label < graph.size(); ++label) {
    if (members_[label].empty()) unused_.push_back(label);
  }
  meter.count(60 * std::size_t{graph.size()} + 2 * graph.arc_count());
}

Weight PricedClustering::pull(Vertex v, Vertex label, Meter& meter) const {
  Weight sum = 0;
  for (const Vertex u : members_[label]) sum = add_weights(sum, u == v ? 0 : graph_.weight(u, v));
  meter.count(10 + 12 * members_[label].size());
  return sum;
}

void PricedClustering::move(Vertex v, Vertex label, Meter& meter) {
  if (label == labels_[v]) return;
  const Weight joining = pull(v, label, meter);
  std::size_t size = graph_.members(v);
  for (const Vertex u : members_[label]) size += graph_.members(u);
  if (joining == kForbidden || size > graph_.cluster_limits().largest) return;
  moves_.push_back({v, labels_[v], pull(v, labels_[v], meter), joining});
  shift(v, label, moves_.back().leaving, joining);
}

void PricedClustering::isolate(Vertex v, Meter& meter) {
  if (members_[labels_[v]].size() > 1) move(v, unused_.back(), meter);
}

void PricedClustering::commit() {
  moves_.clear();
  gain_ = 0;
}

void PricedClustering::take_back_to(std::size_t count) {
  for (; moves_.size() > count; moves_.pop_back())
    shift(moves_.back().vertex, moves_.back().from, moves_.back().joining, moves_.back().leaving);
}

// Moves are taken back in reverse, so an empty cluster that v joins is always the last of the unused ones.
void PricedClustering::shift(Vertex v, Vertex label, Weight leaving, Weight joining) {
  const Vertex from = std::exchange(labels_[v], label);
  assert(!members_[label].empty() || unused_.back() == label);
  if (members_[label].empty()) unused_.pop_back();
  members_[label].push_back(v);
  std::erase(members_[from], v);
  if (members_[from].empty()) unused_.push_back(from);
  slacks_[from] -= prices_[v] - static_cast<double>(leaving);
  slacks_[label] += prices_[v] - static_cast<double>(joining);
  gain_ += joining - leaving;
}

}  // namespace cledit::detail
