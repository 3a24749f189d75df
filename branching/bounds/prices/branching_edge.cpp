#include "branching/bounds/prices/branching_edge.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "kernel/model/clustering.hpp"

namespace cledit::detail {
namespace {

// These two count in typical weights. Each edge is taken to have the first amount of the gap.
constexpr double kLeastGapOfEdge = 0.01;
// A cluster that falls further short of its charge has been broken by a branching, and says nothing.
constexpr double kMostShortfall = 2;

// Each cluster and each odd set spreads its part of the gap over its members.
std::vector<double> gaps_of_vertices(const Graph& graph, const Prices& prices, const Clustering& solution,
                                     double unit) {
  const double scale = std::ldexp(1 / unit, -prices.shift);
  std::vector<double> gaps(graph.size());
  std::vector<double> shortfalls(graph.size());  // By label.
  std::vector<Vertex> labels;
  for (std::size_t i = 0; i < prices.tolls.size(); ++i) {
    const double toll = scale * static_cast<double>(prices.tolls[i]);
    labels.clear();
    for (const Vertex v : prices.odd_sets[i]) labels.push_back(solution[v]);
    std::ranges::sort(labels);
    std::size_t unpaid = labels.size() / 2;
    for (std::size_t j = 0; j + 1 < labels.size(); ++j) {
      if (labels[j] != labels[j + 1]) continue;
      shortfalls[labels[j++]] += toll;
      --unpaid;
    }
    for (const Vertex v : prices.odd_sets[i])
      gaps[v] += toll * static_cast<double>(unpaid) / static_cast<double>(labels.size());
  }
  const Clusters clusters(solution);
  for (Vertex cluster = 0; cluster < clusters.count(); ++cluster) {
    const std::span<const Vertex> members = clusters[cluster];
    double shortfall = shortfalls[solution[members[0]]];
    for (std::size_t i = 0; i < members.size(); ++i) {
      shortfall += scale * static_cast<double>(prices.of_vertices[members[i]]);
      for (const Vertex v : members.first(i))
        shortfall -= static_cast<double>(graph.weight(members[i], v)) / unit;
    }
    if (shortfall > kMostShortfall) continue;
    for (const Vertex v : members) gaps[v] += std::max(shortfall, 0.0) / static_cast<double>(members.size());
  }
  return gaps;
}

}  // namespace

Pair choose_edge_by_prices(const Graph& graph, const PriceAscent& ascent, const Prices& prices,
                           const Clustering& solution, double unit, Meter& meter) {
  const std::vector<double> gaps = gaps_of_vertices(graph, prices, solution, unit);
  SetList taken;
  for (std::size_t i = 0; i < ascent.set_count(); ++i)
    taken.add(ascent.set(i).first(ascent.share(i) > 0 ? ascent.set(i).size() : 0));
  const SetList sets_of = taken.transposed(graph.size());
  std::vector<double> together(graph.size());  // With the vertex at hand.
  Pair best{};
  double best_score = -HUGE_VAL;
  for (Vertex u = 0; u < graph.size(); ++u) {
    for (const Arc& arc : graph.arcs(u)) together[arc.to] = 0;
    for (const Vertex i : sets_of[u]) {
      for (const Vertex v : taken[i]) together[v] += ascent.share(i);
      meter.count(2 * taken[i].size());
    }
    for (const auto& [v, weight] : graph.arcs(u)) {
      const double score = std::min(together[v], 1 - together[v]) * (kLeastGapOfEdge + gaps[u] + gaps[v]);
      if (weight <= 0 || score <= best_score) continue;
      best = {u, v};
      best_score = score;
    }
  }
  meter.count(20 * graph.arc_count());
  return best;
}

}  // namespace cledit::detail
