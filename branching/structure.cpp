#include "branching/structure.hpp"

#include <algorithm>
#include <span>

#include "kernel/support/random.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(double, kLightNonEdges, 0.3, 0, 1,
                 "cycles are used if non-edges in conflicts weigh less than this share of the edges");
// Stars pay if in a conflict triple the non-edge weighs at least this share of the lighter edge, on average.
constexpr double kNonEdgesOfStars = 0.2;
// A small graph is dense if its mean degree exceeds kDenseDegree, and kDenseShare of its size.
constexpr double kDenseDegree = 8;
constexpr double kDenseShare = 0.15;
CLEDIT_PARAMETER(double, kWideGap, 0.004, 0, 1,
                 "semidefinite vectors and prices join a root whose gap is above this share of the cost");

constexpr std::size_t kSmallCluster = 10;
constexpr Vertex kMostVerticesWithAllPairs = 2500;
constexpr int kSamples = 1000;

// Short conflicts are plenty there, whatever the non-edges weigh.
bool is_small_and_dense(const Graph& graph) {
  if (graph.size() > kSmallGraph) return false;
  const auto degrees = static_cast<double>(2 * graph.edge_count());
  return degrees > std::max(kDenseDegree, kDenseShare * graph.size()) * graph.size();
}

// Whether in a conflict triple the non-edge weighs less than this share of the lighter edge, on average.
bool are_non_edges_below(double share, const Graph& graph) {
  Random random(0);
  double triples = 0;
  double shares = 0;
  for (std::size_t sample = 0; sample < std::min<std::size_t>(kSamples, 4 * graph.arc_count()); ++sample) {
    // Most triples are centred on hubs, and a random neighbour is likely to be one.
    const std::span<const Arc> around = graph.arcs(random.below(graph.size()));
    if (around.empty()) continue;
    const std::span<const Arc> arcs = graph.arcs(around[random.below(around.size())].to);
    if (arcs.size() < 2) continue;
    const Arc one = arcs[random.below(arcs.size())];
    const Arc other = arcs[random.below(arcs.size())];
    const Weight edge = std::min(one.weight, other.weight);
    if (edge <= 0 || one.to == other.to) continue;
    const Weight non_edge = -graph.weight(one.to, other.to);
    if (non_edge < 0) continue;
    ++triples;
    shares += static_cast<double>(std::min(non_edge, edge)) / static_cast<double>(edge);
  }
  return shares < share * triples;
}

}  // namespace

bool has_light_non_edges(const Graph& graph) {
  return has_free_non_edges(graph) ||
         (!is_small_and_dense(graph) && are_non_edges_below(kLightNonEdges(), graph));
}

bool has_stars(const Graph& graph) {
  return graph.missing() != 0 || !are_non_edges_below(kNonEdgesOfStars, graph);
}

bool has_free_non_edges(const Graph& graph) {
  return graph.missing() == 0 && 2 * graph.arc_count() < std::size_t{graph.size()} * graph.size() &&
         !is_small_and_dense(graph);
}

bool has_small_clusters(const Graph& graph) { return graph.cluster_limits().largest <= kSmallCluster; }

bool needs_all_pairs(const Graph& graph) {
  return bounds_use_count(graph, graph.cluster_limits().most) && !has_free_non_edges(graph);
}

bool bounds_use_count(const Graph& graph, std::size_t most) {
  return most < graph.size() &&
         (has_free_non_edges(graph) ? most <= 2 : graph.size() <= kMostVerticesWithAllPairs);
}

bool is_large(const Graph& graph) { return graph.size() > kDirectlyDense() && graph.missing() != 0; }

bool is_gap_wide(Weight cutoff, double estimate) {
  return estimate < (1 - kWideGap()) * static_cast<double>(cutoff);
}

}  // namespace cledit::detail
