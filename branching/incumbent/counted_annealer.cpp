#include "branching/incumbent/counted_annealer.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace cledit::detail {
namespace {

constexpr unsigned kUnrelatedClusters = 16;
constexpr int kMostCountedDescent = 20;
constexpr double kForbiddenPenalty = 1e9;

}  // namespace

CountedAnnealer::CountedAnnealer(const Graph& graph, std::uint64_t seed)
    : graph_(graph),
      least_(std::min<std::size_t>(graph.cluster_limits().least, graph.size())),
      random_(seed),
      penalty_(kForbiddenPenalty * typical_weight(graph)) {}

Work CountedAnnealer::assign(const Clustering& start, double noise) {
  keep_large_clusters(Clusters(start), noise);
  split_off_loose_vertices(noise);
  return work_of_epoch() + 50 * Work{graph_.size()};
}

Work CountedAnnealer::descend(const Stop& stop) {
  Work work = 0;
  for (int epochs = 0; epochs < kMostCountedDescent && !stop.reached(); ++epochs) {
    const std::size_t before = moves_;
    work += epoch(0);
    if (moves_ == before) break;
  }
  return work;
}

double CountedAnnealer::median_margin() {
  std::vector<double> margins{0};
  for (Vertex v = 0; v < graph_.size(); ++v) margins.push_back(choose({&v, 1}, 0).margin);
  std::erase_if(margins, [&](double margin) { return margin > penalty_ / 2; });
  const auto middle = margins.begin() + std::ssize(margins) / 2;
  std::nth_element(margins.begin(), middle, margins.end());
  return *middle;
}

Work CountedAnnealer::work_of_epoch() const {
  return 10 + 3 * graph_.arc_count() +
         (20 + 15 * std::min<Work>(clusters_.size(), kUnrelatedClusters)) * graph_.size();
}

// Each of the others joins the one that it fits best.
void CountedAnnealer::keep_large_clusters(const Clusters& start, double noise) {
  labels_.assign(graph_.size(), kNoVertex);
  clusters_.assign(std::min<std::size_t>(graph_.cluster_limits().most, graph_.size()), {});
  used_ = 0;
  std::vector<std::pair<double, Vertex>> order;
  for (Vertex c = 0; c < start.count(); ++c)
    order.emplace_back(-static_cast<double>(start[c].size()) * (1 - noise * random_.unit()), c);
  std::sort(order.begin(), order.end());
  for (Vertex place = 0; place < order.size(); ++place) {
    const std::span<const Vertex> members = start[order[place].second];
    const Vertex cluster = place < clusters_.size() ? place : choose(members, 0).cluster;
    for (const Vertex v : members) move(v, cluster);
  }
}

// The clusters in use are the first ones.
void CountedAnnealer::split_off_loose_vertices(double noise) {
  if (used_ >= least_) return;
  const std::vector<Wide> attached = attachments(graph_, Clusters(labels_));
  std::vector<std::pair<double, Vertex>> order;
  for (Vertex v = 0; v < graph_.size(); ++v)
    order.emplace_back(static_cast<double>(attached[v]) * (1 - noise * random_.unit()), v);
  std::sort(order.begin(), order.end());
  for (const auto& [attachment, v] : order) {
    if (used_ < least_ && clusters_[labels_[v]].size > 1) move(v, static_cast<Vertex>(used_));
  }
}

Work CountedAnnealer::epoch(double temperature) {
  for (Vertex v = 0; v < graph_.size(); ++v) {
    if (used_ == least_ && clusters_[labels_[v]].size == 1) continue;
    if (const Vertex cluster = choose({&v, 1}, temperature).cluster; cluster != labels_[v]) move(v, cluster);
  }
  return work_of_epoch();
}

// For one vertex, or for several that have no cluster yet. It chooses among their own cluster, those that
// they have listed pairs to, and a few others.
CountedAnnealer::Choice CountedAnnealer::choose(std::span<const Vertex> group, double temperature) {
  const Vertex home = labels_[group.front()];
  candidates_.clear();
  const auto visit = [&](Vertex label) -> Cluster& {
    if (!std::exchange(clusters_[label].is_candidate, true)) candidates_.push_back(label);
    return clusters_[label];
  };
  if (home != kNoVertex) visit(home);
  Weight bulk = 0;
  for (const Vertex v : group) {
    bulk += graph_.bulk(v);
    const double unlisted = bounded(graph_.missing()) * graph_.bulk(v);
    for (const Arc& arc : graph_.arcs(v)) {
      if (labels_[arc.to] != kNoVertex)
        visit(labels_[arc.to]).pull += bounded(arc.weight) - unlisted * graph_.bulk(arc.to);
    }
  }
  const double unlisted = bounded(graph_.missing()) * static_cast<double>(bulk);
  const std::size_t first = random_.below(clusters_.size());
  for (std::size_t i = 0; i < std::min<std::size_t>(clusters_.size(), kUnrelatedClusters); ++i)
    visit(static_cast<Vertex>((first + i) % clusters_.size()));

  Vertex best = candidates_.front();
  double most = -HUGE_VAL;
  double next = -HUGE_VAL;
  for (const Vertex label : candidates_) {
    Cluster& cluster = clusters_[label];
    cluster.is_candidate = false;
    const Weight others = cluster.bulk - (label == home ? bulk : 0);
    double gain = std::exchange(cluster.pull, 0) + unlisted * static_cast<double>(others);
    if (temperature > 0) gain -= temperature * std::log(1 - random_.unit());
    next = std::max(next, std::min(gain, most));
    if (gain > most) std::tie(most, best) = std::pair(gain, label);
  }
  return {best, most - next};
}

void CountedAnnealer::move(Vertex v, Vertex cluster) {
  if (labels_[v] != kNoVertex) {
    clusters_[labels_[v]].bulk -= graph_.bulk(v);
    if (--clusters_[labels_[v]].size == 0) --used_;
  }
  if (clusters_[cluster].size++ == 0) ++used_;
  clusters_[cluster].bulk += graph_.bulk(v);
  labels_[v] = cluster;
  ++moves_;
}

}  // namespace cledit::detail
