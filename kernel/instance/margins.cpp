#include "kernel/instance/margins.hpp"

#include <algorithm>
#include <map>

namespace cledit::detail {
namespace {

class MoveFinder {
 public:
  MoveFinder(const Instance& instance, const Clusters& clusters)
      : instance_(instance),
        graph_(*instance.graph),
        clusters_(clusters),
        labels_(clusters.labels()),
        groups_of_(instance.groups.transposed(graph_.size())),
        attached_(attachments(graph_, clusters)),
        bulks_(clusters.count()),
        by_bulk_(singletons(clusters.count())),
        visits_(clusters.count()),
        is_held_(graph_.size()) {
    for (Vertex v = 0; v < graph_.size(); ++v) bulks_[labels_[v]] += graph_.bulk(v);
    std::stable_sort(by_bulk_.begin(), by_bulk_.end(),
                     [&](Vertex a, Vertex b) { return bulks_[a] < bulks_[b]; });
    for (const auto [u, v] : instance.together) {
      if (u != v) is_held_[u] = is_held_[v] = true;
    }
    for (const auto [u, v] : instance.apart)
      barred_.insert(barred_.end(), {{u, labels_[v]}, {v, labels_[u]}});
    std::sort(barred_.begin(), barred_.end());
    for (Vertex v = 0; v < graph_.size(); ++v) {
      for (const Vertex group : groups_of_[v]) present_.emplace_back(group, labels_[v]);
    }
    std::sort(present_.begin(), present_.end());
  }

  BestMove best_move(Vertex v) {
    const bool is_alone = clusters_[labels_[v]].size() == 1;
    BestMove best;
    if (is_held_[v] || !visit_neighbours(v)) return best;
    const auto consider = [&](Vertex cluster, Weight attachment) {
      const auto rise = static_cast<Weight>(attached_[v] - attachment);
      if (attachment != kForbidden && rise < best.rise) best = {rise, cluster};
    };
    const ClusterLimits& count = instance_.cluster_limits;
    const bool may_leave = !is_alone && count.allows(clusters_.count() + 1);
    if (may_leave) consider(kNoVertex, 0);
    if (is_alone && !count.allows(clusters_.count() - 1)) return best;
    for (const Vertex cluster : nearby_) {
      const Visit& visit = visits_[cluster];
      if (may_join(v, cluster))
        consider(cluster, add_weights(visit.listed, unlisted(v, bulks_[cluster] - visit.bulk)));
    }
    // Of the clusters that it lists no pair to, the smallest repels least, and none beats being alone.
    if (const Vertex far = may_leave ? kNoVertex : smallest_unvisited(v); far != kNoVertex)
      consider(far, unlisted(v, bulks_[far]));
    return best;
  }

 private:
  struct Visit {
    Vertex visitor = kNoVertex;
    Weight listed = 0;  // The weight of its listed pairs to the cluster, and the bulk of their ends.
    Weight bulk = 0;
  };
  // The clusters without a member of one group, among the first so many by bulk.
  struct Vacancies {
    std::vector<Vertex> clusters;
    std::size_t scanned = 0;
  };
  using Marks = std::vector<std::pair<Vertex, Vertex>>;

  static bool has(const Marks& marks, Vertex who, Vertex cluster) {
    return std::binary_search(marks.begin(), marks.end(), std::pair(who, cluster));
  }

  Weight unlisted(Vertex v, Weight bulk) const { return repeated(graph_.missing(), bulk * graph_.bulk(v)); }

  // Returns whether it is free of infinite edges.
  bool visit_neighbours(Vertex v) {
    nearby_.clear();
    for (const auto [other, weight] : graph_.arcs(v)) {
      if (weight == kInfinite) return false;
      Visit& visit = visits_[labels_[other]];
      if (visit.visitor != v) {
        visit = {v};
        nearby_.push_back(labels_[other]);
      }
      visit.listed = add_weights(visit.listed, weight);
      visit.bulk += graph_.bulk(other);
    }
    return true;
  }

  bool has_room(Vertex cluster) const { return clusters_[cluster].size() < instance_.cluster_limits.largest; }

  bool may_join(Vertex v, Vertex cluster) const {
    return cluster != labels_[v] && has_room(cluster) && !has(barred_, v, cluster) &&
           std::ranges::none_of(groups_of_[v], [&](Vertex group) { return has(present_, group, cluster); });
  }

  // The members of a group share their search, or each would pass all the others.
  Vertex smallest_unvisited(Vertex v) {
    const Vertex group = groups_of_[v].empty() ? kNoVertex : groups_of_[v].front();
    auto& [open, scanned] = vacancies_[group];
    for (std::size_t i = 0;; ++i) {
      for (; i == open.size() && scanned < by_bulk_.size(); ++scanned) {
        if (has_room(by_bulk_[scanned]) && !has(present_, group, by_bulk_[scanned]))
          open.push_back(by_bulk_[scanned]);
      }
      if (i == open.size()) return kNoVertex;
      if (visits_[open[i]].visitor != v && may_join(v, open[i])) return open[i];
    }
  }

  const Instance& instance_;
  const Graph& graph_;
  const Clusters& clusters_;
  const Clustering& labels_;
  SetList groups_of_;
  std::vector<Wide> attached_;
  std::vector<Weight> bulks_;
  std::vector<Vertex> by_bulk_;
  std::vector<Visit> visits_;
  std::vector<Vertex> nearby_;
  std::vector<bool> is_held_;
  Marks barred_;   // A vertex, and a cluster that it must be apart from.
  Marks present_;  // A group, and a cluster that has a member of it.
  std::map<Vertex, Vacancies> vacancies_;
};

}  // namespace

std::vector<BestMove> best_moves(const Instance& instance, const Clusters& clusters) {
  MoveFinder finder(instance, clusters);
  std::vector<BestMove> moves(instance.graph->size());
  for (Vertex v = 0; v < moves.size(); ++v) moves[v] = finder.best_move(v);
  return moves;
}

}  // namespace cledit::detail
