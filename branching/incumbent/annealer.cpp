#include "branching/incumbent/annealer.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <cassert>
#include "kernel/model/clustering.hpp"

namespace cledit::detail {
namespace {

// Rounding can make a descent cycle; real ones end within a dozen epochs.
constexpr int kMostDescentEpochs = 40;
// An epoch of a large graph that moves fewer than one vertex in this many is the last.
constexpr std::size_t kVerticesPerMove = 2000;
constexpr std::size_t kCachedVertices = 50'000;
// A vertex sits out one epoch for each time that its margin holds this many temperatures.
constexpr double kMarginPerRest = 3;
constexpr double kLongestRest = 20;

// Adding independent Gumbel noise to each gain and taking the best samples the Boltzmann distribution.
const std::array<float, 4096>& gumbel_quantiles() {
  static const auto table = [] {
    std::array<float, 4096> quantiles{};
    for (std::size_t i = 0; i < quantiles.size(); ++i) {
      quantiles[i] =
          -std::log(-std::log((static_cast<float>(i) + 0.5F) / static_cast<float>(quantiles.size())));
    }
    return quantiles;
  }();
  return table;
}

}  // namespace

Annealer::Annealer(const Graph& graph, std::uint64_t seed)
    : largest_(graph.cluster_limits().largest), rest_(graph.size()), random_(seed) {
  // A non-edge that outweighs all edges of any vertex is as good as forbidden.
  Weight heavy = 1;
  std::size_t longest_row = 0;
  for (Vertex v = 0; v < graph.size(); ++v) {
    Weight edges = 1;
    for (const Arc& arc : graph.arcs(v)) edges += cost_apart(arc.weight);
    heavy = std::max(heavy, edges);
    longest_row = std::max(longest_row, graph.arcs(v).size());
  }
  const auto bounded = [heavy](Weight weight) {
    return std::max(static_cast<double>(weight), -4.0 * static_cast<double>(heavy));
  };
  missing_ = bounded(graph.missing());
  to_.reserve(graph.arc_count());
  surplus_.reserve(graph.arc_count());
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (const Arc& arc : graph.arcs(v)) {
      to_.push_back(arc.to);
      surplus_.push_back(bounded(arc.weight) - missing_ * graph.bulk(v) * graph.bulk(arc.to));
    }
    first_.push_back(to_.size());
    bulk_.push_back(graph.bulk(v));
    members_.push_back(graph.members(v));
  }
  nearby_.resize(longest_row + 1);
  assign(singletons(graph.size()));
}

void Annealer::assign(const Clustering& clustering) {
  assert(clustering.size() == bulk_.size());
  label_ = clustering;
  clusters_.assign(label_.size(), {});
  sizes_.assign(label_.size(), 0);
  for (Vertex v = 0; v < label_.size(); ++v) {
    clusters_[label_[v]].bulk += bulk_[v];
    sizes_[label_[v]] += members_[v];
  }
  empty_.clear();
  for (Vertex cluster = 0; cluster < label_.size(); ++cluster) {
    if (sizes_[cluster] == 0) empty_.push_back(cluster);
  }
  for (Vertex v = 0; v < label_.size() && largest_ != kNoLimit; ++v) {
    if (sizes_[label_[v]] > std::max<std::size_t>(largest_, members_[v])) move(v, kNoVertex);
  }
  std::fill(rest_.begin(), rest_.end(), 0);
}

template <class Noise>
Annealer::Choice Annealer::choose(Vertex v, Noise noise) {
  const Vertex home = label_[v];
  // In a large graph, fetch the labels and then the clusters that the next vertices will read.
  for (std::size_t i = first_[v]; label_.size() > kCachedVertices && i < first_[v + 1] && i + 48 < to_.size();
       ++i) {
    __builtin_prefetch(&label_[to_[i + 48]]);
    __builtin_prefetch(&clusters_[label_[to_[i + 24]]]);
  }
  std::size_t count = 0;
  clusters_[home].visitor = v;
  for (std::size_t i = first_[v]; i < first_[v + 1]; ++i) {
    const Vertex label = label_[to_[i]];
    Cluster& cluster = clusters_[label];
    nearby_[count] = label;
    count += static_cast<std::size_t>(cluster.visitor != v);
    cluster.visitor = v;
    cluster.pull += surplus_[i];
  }
  const double push = missing_ * bulk_[v];
  const auto take_gain = [&](Cluster& cluster) {
    cluster.visitor = kNoVertex;
    return std::exchange(cluster.pull, 0) + push * cluster.bulk;
  };
  const double staying = take_gain(clusters_[home]) - push * bulk_[v];
  const bool alone = clusters_[home].bulk == bulk_[v];
  double best_move = alone ? -HUGE_VAL : 0;
  double best = staying + noise();
  Vertex chosen = home;
  const auto consider = [&](Vertex label, double gain) {
    const double score = gain + noise();
    chosen = score > best ? label : chosen;
    best = std::max(best, score);
  };
  if (!alone) consider(kNoVertex, 0);
  for (std::size_t i = 0; i < count; ++i) {
    const double gain = take_gain(clusters_[nearby_[i]]);
    if (largest_ != kNoLimit && sizes_[nearby_[i]] + members_[v] > largest_) continue;
    best_move = std::max(best_move, gain);
    consider(nearby_[i], gain);
  }
  return {chosen, staying - best_move};
}

void Annealer::move(Vertex v, Vertex cluster) {
  if (cluster == kNoVertex) {
    cluster = empty_.back();
    empty_.pop_back();
  }
  clusters_[cluster].bulk += bulk_[v];
  clusters_[label_[v]].bulk -= bulk_[v];
  sizes_[cluster] += members_[v];
  if ((sizes_[label_[v]] -= members_[v]) == 0) empty_.push_back(label_[v]);
  label_[v] = cluster;
}

Work Annealer::work_at(Vertex v) const { return 28 + 2 * (first_[v + 1] - first_[v]); }

Work Annealer::epoch(double temperature) {
  const std::array<float, 4096>& quantiles = gumbel_quantiles();
  std::uint64_t state = random_.next();
  const auto noise = [&] {
    state = state * 6364136223846793005U + 1442695040888963407U;
    return temperature * quantiles[state >> 52];
  };
  const double rests_per_margin = 1 / (kMarginPerRest * temperature);
  Work work = label_.size();
  for (Vertex v = 0; v < label_.size(); ++v) {
    if (rest_[v] > 0) {
      --rest_[v];
      continue;
    }
    const Choice choice = choose(v, noise);
    work += work_at(v);
    if (choice.cluster != label_[v]) {
      move(v, choice.cluster);
    } else {
      rest_[v] = static_cast<std::uint8_t>(std::clamp(choice.margin * rests_per_margin, 0.0, kLongestRest));
    }
  }
  return work;
}

// A vertex is tried again once a neighbour has moved. Unless unlisted pairs are free, any move may matter to
// it, so the last epoch tries all.
Work Annealer::descend(const Stop& stop) {
  Work work = 0;
  std::vector<char> is_due(label_.size(), 1);
  bool tries_all = true;
  for (int epoch = 0; epoch < kMostDescentEpochs; ++epoch) {
    std::size_t moves = 0;
    work += label_.size();
    for (Vertex v = 0; v < label_.size(); ++v) {
      if (v % 1024 == 0 && stop.reached()) return work;
      if (std::exchange(is_due[v], 0) == 0 && !tries_all) continue;
      const Choice choice = choose(v, [] { return 0.0; });
      work += work_at(v);
      if (choice.cluster == label_[v]) continue;
      move(v, choice.cluster);
      ++moves;
      for (std::size_t i = first_[v]; i < first_[v + 1]; ++i) is_due[to_[i]] = 1;
    }
    const bool has_slowed = moves <= label_.size() / kVerticesPerMove;
    if (has_slowed && (tries_all || missing_ == 0)) break;
    tries_all = has_slowed;
  }
  return work;
}

std::vector<double> Annealer::margins() {
  std::vector<double> margins;
  for (Vertex v = 0; v < label_.size(); ++v) margins.push_back(choose(v, [] { return 0.0; }).margin);
  return margins;
}

}  // namespace cledit::detail
