#include "kernel/model/graph.hpp"

#include <algorithm>
#include <cassert>
#include <cstdlib>
#include <numeric>
#include <utility>

namespace cledit::detail {

Graph::Graph(Vertex size, std::span<const WeightedPair> pairs, Weight missing, std::vector<Vertex> bulk)
    : first_(std::size_t{size} + 1), bulk_(std::move(bulk)), missing_(missing) {
  bulk_.resize(size, 1);
  const auto listed = [&](const WeightedPair& pair) {
    return pair.weight > 0 || pair.weight != unlisted_weight(pair.u, pair.v);
  };
  for (const WeightedPair& pair : pairs) {
    if (!listed(pair)) continue;
    ++first_[pair.u + 1];
    ++first_[pair.v + 1];
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  arcs_.resize(first_.back());
  std::vector<std::size_t> next(first_);
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    // The second ends lie all over the memory of a large graph.
    if (i + 32 < pairs.size()) {
      __builtin_prefetch(&next[pairs[i + 32].v]);
      __builtin_prefetch(arcs_.data() + next[pairs[i + 16].v], 1);
    }
    const WeightedPair& pair = pairs[i];
    if (!listed(pair)) continue;
    arcs_[next[pair.u]++] = {pair.v, pair.weight};
    arcs_[next[pair.v]++] = {pair.u, pair.weight};
  }
  sort_rows();
}

Graph::Graph(std::vector<std::size_t> first, std::vector<Arc> arcs, Weight missing, std::vector<Vertex> bulk)
    : first_(std::move(first)), arcs_(std::move(arcs)), bulk_(std::move(bulk)), missing_(missing) {
  sort_rows();
}

void Graph::sort_rows() {
  assert(missing_ <= 0);
  const auto by_end = [](const Arc& a, const Arc& b) { return a.to < b.to; };
  for (Vertex v = 0; v < size(); ++v) {
    Arc* const begin = arcs_.data() + first_[v];
    Arc* const end = arcs_.data() + first_[v + 1];
    if (!std::is_sorted(begin, end, by_end)) std::sort(begin, end, by_end);
  }
}

Weight Graph::weight(Vertex u, Vertex v) const {
  if (arcs(u).size() > arcs(v).size()) std::swap(u, v);
  const std::span<const Arc> row = arcs(u);
  const auto found = std::partition_point(row.begin(), row.end(), [v](const Arc& arc) { return arc.to < v; });
  return found != row.end() && found->to == v ? found->weight : unlisted_weight(u, v);
}

void Graph::limit_clusters(ClusterLimits limits, std::vector<Vertex> members) {
  members.resize(limits.has_size() ? size() : 0, 1);
  if (std::accumulate(members.begin(), members.end(), std::size_t{0}) <= limits.largest)
    limits.largest = kNoLimit;
  cluster_limits_ = limits;
  members_ = limits.has_size() ? std::move(members) : std::vector<Vertex>();
}

void Graph::limit_clusters_as(const Graph& whole, std::span<const Vertex> vertices) {
  std::vector<Vertex> members;
  for (const Vertex v : vertices.first(whole.cluster_limits_.has_size() ? vertices.size() : 0))
    members.push_back(whole.members(v));
  limit_clusters(whole.cluster_limits_, std::move(members));
}

std::size_t Graph::edge_count() const {
  const auto is_edge = [](const Arc& arc) { return arc.weight > 0; };
  return static_cast<std::size_t>(std::count_if(arcs_.begin(), arcs_.end(), is_edge)) / 2;
}

bool Graph::has_zero_weight() const {
  const bool has_no_bulk = std::find(bulk_.begin(), bulk_.end(), 0) != bulk_.end();
  return ((missing_ == 0 || has_no_bulk) && !is_complete()) ||
         std::any_of(arcs_.begin(), arcs_.end(), [](const Arc& arc) { return arc.weight == 0; });
}

bool Graph::is_uniform(Weight unit) const {
  return (is_complete() || missing_ == -unit) &&
         std::all_of(arcs_.begin(), arcs_.end(),
                     [unit](const Arc& arc) { return std::abs(arc.weight) == unit; });
}

Weight Graph::common_divisor() const {
  Weight divisor = missing_ == kForbidden ? 0 : -missing_;
  for (const Arc& arc : arcs_) {
    if (divisor == 1) break;
    if (std::abs(arc.weight) != kInfinite) divisor = std::gcd(divisor, arc.weight);
  }
  return std::max<Weight>(divisor, 1);
}

Graph Graph::divided_by(Weight divisor) const {
  const auto divide = [divisor](Weight& weight) { weight /= std::abs(weight) == kInfinite ? 1 : divisor; };
  Graph result = *this;
  divide(result.missing_);
  for (Arc& arc : result.arcs_) divide(arc.weight);
  return result;
}

Graph Graph::with_weights(std::span<const WeightedPair> changed) const {
  std::vector<WeightedPair> pairs;
  pairs.reserve(arc_count() / 2 + changed.size());
  auto next = changed.begin();
  for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    while (next != changed.end() && std::pair(next->u, next->v) < std::pair(u, v)) pairs.push_back(*next++);
    if (next == changed.end() || next->u != u || next->v != v) pairs.push_back({u, v, weight});
  });
  pairs.insert(pairs.end(), next, changed.end());
  Graph result(size(), pairs, missing_, bulk_);
  result.limit_clusters(cluster_limits_, members_);
  return result;
}

Graph Graph::induced(std::span<const Vertex> vertices, std::span<const Vertex> position) const {
  assert(std::is_sorted(vertices.begin(), vertices.end()));
  Graph result;
  result.missing_ = missing_;
  std::size_t most_arcs = 0;
  for (const Vertex v : vertices) most_arcs += std::min(arcs(v).size(), vertices.size());
  result.arcs_.reserve(most_arcs);
  for (const Vertex v : vertices) {
    for (const Arc& arc : arcs(v)) {
      const Vertex to = position[arc.to];
      if (to < vertices.size() && vertices[to] == arc.to) result.arcs_.push_back({to, arc.weight});
    }
    result.first_.push_back(result.arcs_.size());
    result.bulk_.push_back(bulk_[v]);
  }
  result.limit_clusters_as(*this, vertices);
  return result;
}

double typical_weight(std::vector<Weight> edge_weights) {
  if (edge_weights.empty()) return 1;
  const auto middle = edge_weights.begin() + std::ssize(edge_weights) / 2;
  std::nth_element(edge_weights.begin(), middle, edge_weights.end());
  return static_cast<double>(*middle);
}

double typical_weight(const Graph& graph) {
  std::vector<Weight> edge_weights;
  graph.for_each_pair([&](Vertex, Vertex, Weight weight) {
    if (weight > 0) edge_weights.push_back(weight);
  });
  return typical_weight(std::move(edge_weights));
}

}  // namespace cledit::detail
