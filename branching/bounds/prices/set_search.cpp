#include "branching/bounds/prices/set_search.hpp"

#include <algorithm>
#include <cassert>
#include <span>
#include <tuple>

#include "kernel/support/vectorized.hpp"

namespace cledit::detail {
namespace {

constexpr std::size_t kWeightLanes = 8;
constexpr std::size_t kNeverLooked = SIZE_MAX / 8;
constexpr std::size_t kMostCandidates = 1000;
// Below any sum of scaled weights, and yet safe to add up.
constexpr Weight kBarredWeight = -(Weight{1} << 52);

CLEDIT_VECTORIZED Weight sum_of_edges(const Weight* row, const Weight* is_open, std::size_t size) {
  Weight sum = 0;
  for (std::size_t t = 0; t < size / kWeightLanes * kWeightLanes; ++t)
    sum += std::max<Weight>(row[t], 0) & is_open[t];
  return sum;
}

CLEDIT_VECTORIZED Weight sum_of_shared(const Weight* one, const Weight* other, const Weight* is_open,
                                       std::size_t size) {
  Weight sum = 0;
  for (std::size_t t = 0; t < size / kWeightLanes * kWeightLanes; ++t)
    sum += std::max<Weight>(one[t] + other[t], 0) & is_open[t];
  return sum;
}

CLEDIT_VECTORIZED Weight sum_of_leads(const Weight* one, const Weight* other, const Weight* is_open,
                                      std::size_t size) {
  Weight sum = 0;
  for (std::size_t t = 0; t < size / kWeightLanes * kWeightLanes; ++t)
    sum += std::max<Weight>(one[t] - other[t], 0) & is_open[t];
  return sum;
}

CLEDIT_VECTORIZED void multiply(std::span<const Weight> row, Weight factor, Weight* result) {
#pragma omp simd
  for (std::size_t t = 0; t < row.size(); ++t) result[t] = factor * row[t];
}

}  // namespace

void SetSearch::start(const OrderedGraph& graph, const Prices& prices, const SetList& odd_sets_of) {
  graph_ = &graph;
  given_ = &prices;
  odd_sets_of_ = &odd_sets_of;
  prices_ = prices.of_vertices;
  found_ = {};
  members_.clear();
  index_.resize(prices_.size(), kNoVertex);
  members_in_.assign(prices.tolls.size(), 0);
}

// The condition on two members v and u, with each of their rows divided by its bulk. This is what a third
// vertex t adds to it, which is nothing unless t is listed with both.
Weight SetSearch::shared(Vertex v, Vertex u, Weight u_to_t, Weight v_to_t) const {
  const Graph& graph = graph_->graph;
  return u_to_t == kForbidden || v_to_t == kForbidden
             ? 0
             : std::max<Weight>(0, graph.bulk(v) * u_to_t + graph.bulk(u) * v_to_t);
}

Weight SetSearch::needed(Vertex v, Vertex u) const {
  return (graph_->graph.bulk(v) * prices_[u] + graph_->graph.bulk(u) * prices_[v]) >> given_->shift;
}

// For a neighbour, the condition rests on the other neighbours alone. Most hubs fail it, and their rows go
// unread.
void SetSearch::keep_supported_neighbours(Vertex v, Meter& meter) {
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
void SetSearch::gather_near(Vertex v, Meter& meter) {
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
  const bool skips_hub = graph.arcs(hub.to).size() > 4 * near.size() &&
                         cost_apart(hub.weight) - graph.missing() * own * (graph.bulk(hub.to) - own - 1) <=
                             prices_[v] >> given_->shift;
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

void SetSearch::load_matrix(Meter& meter) {
  const Graph& graph = graph_->graph;
  const auto scaled = [&](Weight weight) {
    return weight == kForbidden ? kBarredWeight : weight * (Weight{1} << given_->shift);
  };
  const std::size_t size = candidates_.size();
  stride_ = (size + kWeightLanes - 1) / kWeightLanes * kWeightLanes;
  matrix_.resize(size * stride_);
  unlisted_.clear();
  for (const Vertex u : candidates_) unlisted_.push_back(scaled(graph.missing() * graph.bulk(u)));
  for (Vertex i = 0; i < size; ++i) {
    index_[candidates_[i]] = i;
    multiply(unlisted_, graph.bulk(candidates_[i]), &matrix_[i * stride_]);
    matrix_[i * stride_ + i] = 0;
  }
  for (Vertex i = 0; i < size; ++i) {
    for (const Arc& arc : graph_->later_arcs(candidates_[i])) {
      if (const Vertex j = index_[arc.to]; j != kNoVertex)
        matrix_[i * stride_ + j] = matrix_[j * stride_ + i] = scaled(arc.weight);
    }
    meter.count(size + 2 * graph_->later_count[candidates_[i]]);
  }
  if (frames_.empty()) frames_.emplace_back();
  Frame& root = frames_[0];
  own_prices_.clear();
  root.pull.assign(stride_, 0);
  root.is_open.assign(stride_, 0);
  root.edges.assign(stride_, 0);
  root.open.clear();
  root.open_at_last_look = kNeverLooked;
  root.excess = -prices_[candidates_[0]];
  for (Vertex i = 0; i < size; ++i) {
    index_[candidates_[i]] = kNoVertex;
    root.pull[i] = row(0)[i];
    own_prices_.push_back(prices_[candidates_[i]]);
    root.is_open[i] = i == 0 ? 0 : -1;
    if (i > 0) root.open.push_back(i);
  }
  for (const Vertex u : root.open) root.edges[u] = sum_of_edges(row(u), root.is_open.data(), stride_);
}

// Returns the tolls that u adds by joining, or takes off by leaving.
Weight SetSearch::count_tolls(Vertex u, int step) {
  Weight tolls = 0;
  for (const Vertex set : (*odd_sets_of_)[u]) {
    members_in_[set] += static_cast<Vertex>(step);
    tolls += members_in_[set] % 2 == 0 ? given_->tolls[set] : 0;
  }
  return tolls;
}

template <class Test>
void SetSearch::close_if(Frame& frame, Test test) {
  std::erase_if(frame.open, [&](Vertex u) {
    frame.is_open[u] = 0;
    const bool closes = test(u);
    frame.is_open[u] = closes ? 0 : -1;
    return closes;
  });
}

// This takes time quadratic in the candidates.
void SetSearch::look_closely(Frame& frame, Meter& meter) {
  const Weight* const is_open = frame.is_open.data();
  const auto lacks_edges = [&](Vertex u) {
    meter.count(2 + stride_ / 8);
    frame.edges[u] = sum_of_edges(row(u), is_open, stride_);
    return gain(frame, u) + frame.edges[u] <= 0;
  };
  close_if(frame, lacks_edges);
  const std::size_t before = frame.open.size();
  close_if(frame, [&](Vertex u) {
    meter.count(2 + stride_ / 8);
    if (frame.excess - raised_ + gain(frame, u) +
            sum_of_shared(row(u), frame.pull.data(), is_open, stride_) <=
        0)
      return true;
    return std::any_of(members_.rbegin(), members_.rend(), [&](Vertex member) {
      meter.count(2 + stride_ / 8);
      return gain(frame, u) + gain(frame, member) + std::min<Weight>(row(u)[member], 0) +
                 sum_of_shared(row(u), row(member), is_open, stride_) <=
             0;
    });
  });
  frame.open_at_last_look = frame.open.size();
  if (frame.open.size() == before) return;
  close_if(frame, lacks_edges);
  frame.open_at_last_look = before;
}

// The sets with u have been searched. A set with another vertex in its place need not be, if u would do as
// well there.
void SetSearch::close_dominated(Frame& frame, Vertex u, Meter& meter) {
  Weight own = gain(frame, u);
  for (const Vertex set : (*odd_sets_of_)[candidates_[u]]) own -= given_->tolls[set];
  close_if(frame, [&](Vertex other) {
    const Weight lead = own - gain(frame, other);
    if (lead < 0) return false;
    meter.count(2 + stride_ / 8);
    return sum_of_leads(row(other), row(u), frame.is_open.data(), stride_) <= lead;
  });
}

// Closes the candidates that cannot join. Returns the most promising one, unless no choice of them makes an
// underpriced set. Each can add at most its gain and half of its edges to the others.
std::optional<Vertex> SetSearch::prune(Frame& frame, Meter& meter) {
  for (;;) {
    close_if(frame, [&](Vertex u) { return gain(frame, u) + frame.edges[u] <= 0; });
    meter.count(5 + 2 * frame.open.size() + members_.size() * stride_ / 8);
    const auto is_lost = [&](Vertex member) {
      return gain(frame, member) + sum_of_edges(row(member), frame.is_open.data(), stride_) <= 0;
    };
    if (frame.open.empty() || std::any_of(members_.begin(), members_.end(), is_lost)) return std::nullopt;
    if (frame.excess - raised_ + sum_of_edges(frame.pull.data(), frame.is_open.data(), stride_) <= 0)
      return std::nullopt;
    Weight twice_most = 2 * (frame.excess - raised_);
    for (const Vertex u : frame.open) twice_most += std::max<Weight>(0, 2 * gain(frame, u) + frame.edges[u]);
    if (twice_most <= 0) return std::nullopt;
    if (8 * frame.open.size() > 7 * frame.open_at_last_look) break;
    look_closely(frame, meter);
  }
  const auto score = [&](Vertex u) { return 2 * gain(frame, u) + frame.edges[u]; };
  return *std::max_element(frame.open.begin(), frame.open.end(),
                           [&](Vertex u, Vertex v) { return score(u) < score(v); });
}

void SetSearch::add_member(Vertex u, Meter& meter) {
  if (frames_.size() <= members_.size()) frames_.emplace_back();
  Frame& frame = frames_[members_.size() - 1];
  frame.is_open[u] = 0;
  std::erase(frame.open, u);
  for (const Vertex other : frame.open) frame.edges[other] -= std::max<Weight>(row(u)[other], 0);
  Frame& child = frames_[members_.size()] = frame;
  child.open_at_last_look = kNeverLooked;
  child.excess += gain(frame, u) - count_tolls(candidates_[u], 1);
  for (std::size_t other = 0; other < candidates_.size(); ++other) child.pull[other] += row(u)[other];
  meter.count(10 + stride_ / 2);
  members_.push_back(u);
  if (child.excess <= raised_) return;
  own_prices_[0] += child.excess - raised_;
  raised_ = child.excess;
  best_.clear();
  for (const Vertex member : members_) best_.push_back(candidates_[member]);
}

Vertex SetSearch::remove_member() {
  const Vertex u = members_.back();
  members_.pop_back();
  count_tolls(candidates_[u], -1);
  return u;
}

// Depth first, with a frame for each member.
bool SetSearch::go_on(Work until, Meter& meter) {
  while (candidates_.size() > 1) {
    if (const std::optional<Vertex> next = prune(frames_[members_.size() - 1], meter)) {
      add_member(*next, meter);
      if (meter.work() > until || meter.stopped()) return false;
    } else if (members_.size() > 1) {
      const Vertex done = remove_member();
      close_dominated(frames_[members_.size() - 1], done, meter);
    } else {
      break;
    }
  }
  return true;
}

// Most candidates go at the first look, and the rows of the others are then much shorter.
void SetSearch::compact() {
  std::size_t kept = 1;
  for (std::size_t i = 1; i < candidates_.size(); ++i) {
    if (frames_[0].is_open[i] != 0) candidates_[kept++] = candidates_[i];
  }
  candidates_.resize(kept);
}

bool SetSearch::can_be_underpriced(Vertex v, Meter& meter) const {
  Weight edges = 0;
  for (const Arc& arc : graph_->later_arcs(v)) edges += cost_apart(arc.weight);
  meter.count(10);
  return edges > prices_[v] >> given_->shift;
}

bool SetSearch::begin(Vertex v, bool is_heuristic, Meter& meter) {
  assert(!is_running());
  candidates_.assign(1, v);
  if (can_be_underpriced(v, meter)) gather_candidates(v, is_heuristic, meter);
  if (candidates_.size() > kMostCandidates) return false;
  members_.assign(1, 0);
  raised_ = 0;
  if (candidates_.size() > 1) load_matrix(meter);
  if (candidates_.size() > 2 * kWeightLanes) {
    prune(frames_[0], meter) ? compact() : candidates_.resize(1);
    if (candidates_.size() > 1) load_matrix(meter);
  }
  count_tolls(v, 1);
  return true;
}

void SetSearch::gather_candidates(Vertex v, bool is_heuristic, Meter& meter) {
  if (is_heuristic) {
    for (const Arc& arc : graph_->later_arcs(v)) {
      if (arc.weight > 0) candidates_.push_back(arc.to);
    }
  } else if (graph_->is_local) {
    keep_supported_neighbours(v, meter);
    if (!near_.empty()) gather_near(v, meter);
  } else {
    for (Vertex u = v + 1; u < prices_.size(); ++u) candidates_.push_back(u);
  }
}

void SetSearch::end() {
  while (is_running()) remove_member();
  if (raised_ == 0) return;
  prices_[candidates_[0]] += raised_;
  std::sort(best_.begin(), best_.end());
  found_.add(best_);
}

}  // namespace cledit::detail
