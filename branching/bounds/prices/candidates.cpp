#include "branching/bounds/prices/candidates.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "branching/structure.hpp"

namespace cledit::detail {

Weight keep_best(std::vector<Weight>& scores, std::size_t count) {
  std::erase_if(scores, [](Weight score) { return score <= 0; });
  if (count < scores.size()) {
    std::ranges::nth_element(scores, scores.begin() + static_cast<std::ptrdiff_t>(count), std::greater());
    scores.resize(count);
  }
  return std::accumulate(scores.begin(), scores.end(), Weight{0});
}

void CandidateFinder::start(const OrderedGraph& graph, std::span<const Weight> prices, int shift) {
  graph_ = &graph;
  prices_ = prices;
  shift_ = shift;
  index_.resize(prices.size(), kNoVertex);
}

// The condition on two members v and u, with each of their rows divided by its bulk. This is what a third
// vertex t adds to it, which is nothing unless t is listed with both.
Weight CandidateFinder::shared(Vertex v, Vertex u, Weight u_to_t, Weight v_to_t) const {
  const Graph& graph = graph_->graph;
  return u_to_t == kForbidden || v_to_t == kForbidden
             ? 0
             : std::max<Weight>(0, graph.bulk(v) * u_to_t + graph.bulk(u) * v_to_t);
}

Weight CandidateFinder::needed(Vertex v, Vertex u) const {
  return (graph_->graph.bulk(v) * prices_[u] + graph_->graph.bulk(u) * prices_[v]) >> shift_;
}

// For a neighbour, the condition rests on the other neighbours alone. Most hubs fail it, and their rows go
// unread.
void CandidateFinder::keep_supported_neighbours(Vertex v, Meter& meter) {
  const Graph& graph = graph_->graph;
  near_.assign(graph_->later_arcs(v).begin(), graph_->later_arcs(v).end());
  for (std::size_t before = SIZE_MAX; near_.size() < before;) {
    before = near_.size();
    support_.clear();
    for (const auto [u, weight] : near_) {
      index_[u] = static_cast<Vertex>(support_.size());
      const Weight counted_once = graph.bulk(u) == graph.bulk(v) ? graph.bulk(u) * cost_apart(weight) : 0;
      support_.push_back(weight == kForbidden ? kBarredWeight
                                              : (graph.bulk(v) + graph.bulk(u)) * weight - counted_once);
    }
    for (const auto [u, v_to_u] : near_) {
      for (const auto [t, u_to_t] : graph_->later_arcs(u)) {
        if (index_[t] == kNoVertex) continue;
        support_[index_[u]] += shared(v, u, u_to_t, near_[index_[t]].weight);
        support_[index_[t]] += shared(v, t, u_to_t, v_to_u);
      }
      meter.count(10 + 2 * graph_->later_count[u]);
    }
    std::erase_if(near_, [&](const Arc& arc) {
      return support_[std::exchange(index_[arc.to], kNoVertex)] <= needed(v, arc.to);
    });
  }
}

// Adds the vertices that are not listed with v. The longest row is not read where that neighbour alone cannot
// make a candidate.
void CandidateFinder::gather_near(Vertex v, Meter& meter) {
  const Graph& graph = graph_->graph;
  const std::span<const Arc> near = near_;
  const Weight own = graph.bulk(v);
  const auto support_of = [&](Vertex u) -> Weight& {
    if (index_[u] == kNoVertex) {
      index_[u] = static_cast<Vertex>(candidates_.size());
      candidates_.push_back(u);
      support_.push_back((own + graph.bulk(u)) * graph.unlisted_weight(u, v));
    }
    return support_[index_[u]];
  };
  support_.assign(1, 0);
  for (const Arc& arc : graph_->later_arcs(v)) support_of(arc.to) = kBarredWeight;
  for (const Arc& arc : near) support_of(arc.to) = -kBarredWeight;
  const Arc hub = *std::max_element(near.begin(), near.end(), [&](const Arc& a, const Arc& b) {
    return graph.arcs(a.to).size() < graph.arcs(b.to).size();
  });
  const bool skips_hub =
      graph.arcs(hub.to).size() > 4 * near.size() &&
      cost_apart(hub.weight) - graph.missing() * own * (graph.bulk(hub.to) - own - 1) <= prices_[v] >> shift_;
  for (const Arc& first : near) {
    if (skips_hub && first.to == hub.to) continue;
    const std::span<const Arc> further = graph_->arcs_after(first.to, v);
    for (const Arc& second : further)
      support_of(second.to) += shared(v, second.to, second.weight, first.weight);
    meter.count(10 + 4 * further.size());
  }
  std::size_t kept = 1;
  for (std::size_t i = 1; i < candidates_.size(); ++i) {
    const Vertex u = candidates_[i];
    const Weight least = needed(v, u);
    const bool asks_hub = skips_hub && u != hub.to && support_[i] <= least &&
                          support_[i] + shared(v, u, -graph.unlisted_weight(u, hub.to), hub.weight) > least;
    index_[u] = kNoVertex;
    if (support_[i] + (asks_hub ? shared(v, u, graph.weight(u, hub.to), hub.weight) : 0) > least)
      candidates_[kept++] = u;
  }
  candidates_.resize(kept);
}

bool CandidateFinder::can_be_underpriced(Vertex v, Meter& meter) const {
  Weight edges = 0;
  for (const Arc& arc : graph_->later_arcs(v)) edges += cost_apart(arc.weight);
  meter.count(10);
  return edges > prices_[v] >> shift_ && has_room_to_gain(v, 1, graph_->heaviest[v]);
}

// Whether the weight of v to a set can exceed its price, if that to some `members` of the set is `weight`.
bool CandidateFinder::has_room_to_gain(Vertex v, Vertex members, Weight weight) const {
  if (!is_limited()) return true;
  const Weight further =
      static_cast<Weight>(graph_->graph.cluster_limits().largest) - graph_->graph.members(v) - members;
  return further >= 0 && weight + further * graph_->heaviest[v] > prices_[v] >> shift_;
}

// Edges connect the set, so under a limit it reaches only so many steps.
void CandidateFinder::gather_connected(Vertex v, Meter& meter) {
  std::size_t next = 0;
  for (std::size_t size = graph_->graph.members(v);
       size < graph_->graph.cluster_limits().largest && next < candidates_.size(); ++size) {
    for (const std::size_t end = candidates_.size(); next < end; ++next) {
      const std::span<const Arc> arcs = graph_->arcs_after(candidates_[next], v);
      for (const Arc& arc : arcs) {
        if (arc.weight > 0 && std::exchange(index_[arc.to], 0) == kNoVertex) candidates_.push_back(arc.to);
      }
      meter.count(10 + 2 * arcs.size());
    }
  }
  for (const Vertex u : candidates_) index_[u] = kNoVertex;
}

// A stranger is not listed with v. If v can afford only one, all other members are near ones. Each of those
// adds at most its weights to the two and half of its edges to the rest, less its price.
void CandidateFinder::drop_lone_strangers(Vertex v, Meter& meter) {
  const Graph& graph = graph_->graph;
  const std::size_t room = graph.cluster_limits().largest - graph.members(v);
  const Weight one = Weight{1} << shift_;
  const auto twice_added = [&](const Arc& near, Weight to_stranger) {
    if (near.weight == kForbidden || to_stranger == kForbidden) return Weight{0};
    const Weight edges = (static_cast<Weight>(room) - 2) * graph_->heaviest[near.to];
    return std::max<Weight>((2 * (near.weight + to_stranger) + edges) * one - 2 * prices_[near.to], 0);
  };
  for (Vertex i = 0; i < candidates_.size(); ++i) index_[candidates_[i]] = i;
  support_.assign(candidates_.size(), 0);
  scores_.clear();
  for (const Arc& near : near_) {
    const Weight anyway = scores_.emplace_back(twice_added(near, graph.missing() * graph.bulk(near.to)));
    const std::span<const Arc> further = graph_->arcs_after(near.to, v);
    for (const auto [u, weight] : further) {
      if (index_[u] != kNoVertex)
        support_[index_[u]] += std::max<Weight>(twice_added(near, weight) - anyway, 0);
    }
    meter.count(10 + 2 * further.size());
  }
  for (const Arc& near : near_) support_[index_[near.to]] = kInfinite;
  const Weight bar = 2 * prices_[v] - keep_best(scores_, room - 1);
  std::erase_if(candidates_, [&](Vertex u) {
    const Weight support = support_[std::exchange(index_[u], kNoVertex)];
    return u != v && support + 2 * (graph.unlisted_weight(u, v) * one - prices_[u]) <= bar;
  });
}

// Both v and a candidate have to gain from a set that holds the two.
void CandidateFinder::keep_fitting(Vertex v, Meter& meter) {
  const Graph& graph = graph_->graph;
  const std::span<const Arc> arcs = graph_->later_arcs(v);
  meter.count(8 * candidates_.size() + 2 * arcs.size());
  for (Vertex i = 0; i < arcs.size(); ++i) index_[arcs[i].to] = i;
  std::erase_if(candidates_, [&](Vertex u) {
    const Weight weight = index_[u] != kNoVertex ? arcs[index_[u]].weight : graph.unlisted_weight(u, v);
    return u != v &&
           !(has_room_to_gain(v, graph.members(u), weight) && has_room_to_gain(u, graph.members(v), weight));
  });
  for (const Arc& arc : arcs) index_[arc.to] = kNoVertex;
}

std::span<const Vertex> CandidateFinder::find(Vertex v, bool is_heuristic, Meter& meter) {
  candidates_.assign(1, v);
  if (!can_be_underpriced(v, meter)) return candidates_;
  const Graph& graph = graph_->graph;
  if (is_heuristic) {
    for (const Arc& arc : graph_->later_arcs(v)) {
      if (arc.weight > 0) candidates_.push_back(arc.to);
    }
  } else if (graph_->is_local) {
    keep_supported_neighbours(v, meter);
    if (!near_.empty() && has_room_to_gain(v, 1, graph.missing() * graph.bulk(v))) {
      gather_near(v, meter);
      if (has_small_clusters(graph) && near_.size() < kMostCandidates &&
          !has_room_to_gain(v, 2, 2 * graph.missing() * graph.bulk(v)))
        drop_lone_strangers(v, meter);
    } else {
      for (const Arc& arc : near_) candidates_.push_back(arc.to);
    }
  } else if (is_limited()) {
    gather_connected(v, meter);
  } else {
    for (Vertex u = v + 1; u < prices_.size(); ++u) candidates_.push_back(u);
  }
  if (is_limited()) keep_fitting(v, meter);
  return candidates_;
}

}  // namespace cledit::detail
