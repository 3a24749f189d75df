#include "branching/incumbent/counted_annealer.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include <cassert>
#include "branching/incumbent/annealer.hpp"

namespace cledit::detail {
namespace {

constexpr unsigned kUnrelatedClusters = 16;
constexpr double kForbiddenPenalty = 1e9;

}  // namespace

CountedAnnealer::CountedAnnealer(const Graph& graph, ClusterLimits count, std::uint64_t seed)
    : graph_(graph),
      count_(count),
      random_(seed),
      typical_(typical_weight(graph)),
      penalty_(kForbiddenPenalty * typical_) {
  assert(graph.size() >= count.least);
}

void CountedAnnealer::improve(const Clustering& start, int epochs, const Stop& stop) {
  const double noise = epochs > 0 ? random_.unit() : 0;
  keep_large_clusters(Clusters(start), noise);
  split_off_loose_vertices(noise);
  const double hottest = kLeastHottest * std::pow(kHottestRange, random_.unit());
  for (int i = 0; i < epochs && !stop.reached(); ++i)
    epoch(typical_ * hottest * std::pow(kColdest() / hottest, static_cast<double>(i) / epochs));
  for (int i = 0; i < kPolishEpochs && !stop.reached(); ++i) {
    if (!epoch(0)) break;
  }
  offer(labels_);
}

void CountedAnnealer::offer(Clustering clustering) {
  const Weight cost = cost_of(graph_, clustering);
  if (cost == kInfinite || cost > cost_ || !count_.allows(normalize(clustering))) return;
  cost_ = cost;
  best_ = std::move(clustering);
}

// The members of the others go where they fit best.
void CountedAnnealer::keep_large_clusters(const Clusters& start, double noise) {
  labels_.assign(graph_.size(), kNoVertex);
  clusters_.assign(std::min<std::size_t>(count_.most, graph_.size()), {});
  used_ = 0;
  std::vector<std::pair<double, Vertex>> order;
  for (Vertex c = 0; c < start.count(); ++c)
    order.emplace_back(-static_cast<double>(start[c].size()) * (1 - noise * random_.unit()), c);
  std::sort(order.begin(), order.end());
  for (Vertex place = 0; place < order.size(); ++place) {
    for (const Vertex v : start[order[place].second])
      move(v, place < clusters_.size() ? place : choose(v, 0));
  }
}

// The clusters in use are the first ones.
void CountedAnnealer::split_off_loose_vertices(double noise) {
  if (used_ >= count_.least) return;
  const std::vector<Wide> attached = attachments(graph_, Clusters(labels_));
  std::vector<std::pair<double, Vertex>> order;
  for (Vertex v = 0; v < graph_.size(); ++v)
    order.emplace_back(static_cast<double>(attached[v]) * (1 - noise * random_.unit()), v);
  std::sort(order.begin(), order.end());
  for (const auto& [attachment, v] : order) {
    if (used_ < count_.least && clusters_[labels_[v]].size > 1) move(v, static_cast<Vertex>(used_));
  }
}

// Returns whether a vertex moved.
bool CountedAnnealer::epoch(double temperature) {
  bool has_moved = false;
  for (Vertex v = 0; v < graph_.size(); ++v) {
    if (used_ == count_.least && clusters_[labels_[v]].size == 1) continue;
    const Vertex cluster = choose(v, temperature);
    has_moved = has_moved || cluster != labels_[v];
    move(v, cluster);
  }
  return has_moved;
}

// Among its own cluster, those that it has listed pairs to, and a few others.
Vertex CountedAnnealer::choose(Vertex v, double temperature) {
  const double unlisted = bounded(graph_.missing()) * graph_.bulk(v);
  std::vector<Vertex> candidates;
  if (labels_[v] != kNoVertex) candidates.push_back(labels_[v]);
  for (const Arc& arc : graph_.arcs(v)) {
    if (labels_[arc.to] == kNoVertex) continue;
    double& pull = clusters_[labels_[arc.to]].pull;
    if (pull == 0) candidates.push_back(labels_[arc.to]);
    pull += bounded(arc.weight) - unlisted * graph_.bulk(arc.to);
  }
  const std::size_t first = random_.below(clusters_.size());
  for (std::size_t i = 0; i < std::min<std::size_t>(clusters_.size(), kUnrelatedClusters); ++i)
    candidates.push_back(static_cast<Vertex>((first + i) % clusters_.size()));

  Vertex best = candidates.front();
  double most = -HUGE_VAL;
  for (const Vertex c : candidates) {
    const Weight others = clusters_[c].bulk - (c == labels_[v] ? graph_.bulk(v) : 0);
    double gain = clusters_[c].pull + unlisted * static_cast<double>(others);
    if (temperature > 0) gain -= temperature * std::log(1 - random_.unit());
    if (gain > most) std::tie(most, best) = std::pair(gain, c);
  }
  for (const Vertex c : candidates) clusters_[c].pull = 0;
  return best;
}

void CountedAnnealer::move(Vertex v, Vertex cluster) {
  if (labels_[v] != kNoVertex) {
    clusters_[labels_[v]].bulk -= graph_.bulk(v);
    if (--clusters_[labels_[v]].size == 0) --used_;
  }
  if (clusters_[cluster].size++ == 0) ++used_;
  clusters_[cluster].bulk += graph_.bulk(v);
  labels_[v] = cluster;
}

}  // namespace cledit::detail
