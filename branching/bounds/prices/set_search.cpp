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
// With more open candidates than this for each member that fits, a close look closes next to none.
constexpr std::size_t kOpenPerRoom = 4;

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
  finder_.start(graph, prices_, prices.shift);
  found_ = {};
  members_.clear();
  index_.resize(prices_.size(), kNoVertex);
  members_in_.assign(prices.tolls.size(), 0);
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
  root.room = graph.cluster_limits().largest - members_of(0);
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
  if (frame.room <= frame.open.size()) return;
  Weight own = gain(frame, u);
  for (const Vertex set : (*odd_sets_of_)[candidates_[u]]) own -= given_->tolls[set];
  close_if(frame, [&](Vertex other) {
    const Weight lead = own - gain(frame, other);
    if (lead < 0 || members_of(u) > members_of(other)) return false;
    meter.count(2 + stride_ / 8);
    return sum_of_leads(row(other), row(u), frame.is_open.data(), stride_) <= lead;
  });
}

// Only so many candidates fit, and each has its heaviest edge to the others at best. A score is twice what it
// can add. This closes those with which even the best of the others do not suffice.
void SetSearch::close_for_lack_of_room(Frame& frame, Meter& meter) {
  close_if(frame, [&](Vertex u) { return members_of(u) > frame.room; });
  if (frame.open.size() <= frame.room) return;
  const auto score = [&](Vertex u) { return 2 * gain(frame, u) + frame.edges[u]; };
  const auto others = static_cast<Weight>(frame.room - 1);
  scores_.clear();
  for (const Vertex u : frame.open) {
    frame.edges[u] = std::min(frame.edges[u], others * (graph_->heaviest[candidates_[u]] << given_->shift));
    scores_.push_back(score(u));
  }
  meter.count(10 * scores_.size());
  const Weight twice_excess = 2 * (frame.excess - raised_);
  const bool can_gain = twice_excess + keep_best(scores_, frame.room) > 0;
  const Weight bar = -twice_excess - keep_best(scores_, frame.room - 1);
  close_if(frame, [&](Vertex u) { return !can_gain || score(u) <= bar; });
}

// Closes the candidates that cannot join. Returns the most promising one, unless no choice of them makes an
// underpriced set. Each can add at most its gain and half of its edges to the others.
std::optional<Vertex> SetSearch::prune(Frame& frame, Meter& meter) {
  for (;;) {
    if (is_limited()) close_for_lack_of_room(frame, meter);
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
    if (8 * frame.open.size() > 7 * frame.open_at_last_look || frame.open.size() / kOpenPerRoom >= frame.room)
      break;
    look_closely(frame, meter);
  }
  // Under a limit, the edges tell little. But one that the members pull has to join, and those are few.
  const auto score = [&, is_limited = is_limited()](Vertex u) {
    return std::pair(is_limited && frame.pull[u] > 0, 2 * gain(frame, u) + frame.edges[u]);
  };
  return *std::max_element(frame.open.begin(), frame.open.end(),
                           [&](Vertex u, Vertex v) { return score(u) < score(v); });
}

void SetSearch::add_member(Vertex u, Meter& meter) {
  if (frames_.size() <= members_.size()) frames_.emplace_back();
  Frame& frame = frames_[members_.size() - 1];
  frame.is_open[u] = 0;
  std::erase(frame.open, u);
  // Under a limit, `edges` may count only a few of them.
  for (const Vertex other : std::span(frame.open).first(is_limited() ? 0 : frame.open.size()))
    frame.edges[other] -= std::max<Weight>(row(u)[other], 0);
  Frame& child = frames_[members_.size()] = frame;
  child.open_at_last_look = kNeverLooked;
  child.room -= members_of(u);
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

bool SetSearch::begin(Vertex v, bool is_heuristic, Meter& meter) {
  assert(!is_running());
  const std::span<const Vertex> found = finder_.find(v, is_heuristic, meter);
  if (found.size() > kMostCandidates) return false;
  candidates_.assign(found.begin(), found.end());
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

void SetSearch::end() {
  while (is_running()) remove_member();
  if (raised_ == 0) return;
  prices_[candidates_[0]] += raised_;
  std::sort(best_.begin(), best_.end());
  found_.add(best_);
}

}  // namespace cledit::detail
