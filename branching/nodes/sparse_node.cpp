#include "branching/nodes/sparse_node.hpp"

#include <cmath>
#include <optional>
#include <vector>

#include "branching/bounds/cycles/cycle_separation.hpp"
#include "branching/bounds/cycles/disjoint_cycles.hpp"
#include "branching/bounds/disjoint/disjoint_stars.hpp"
#include "branching/bounds/large/large_conflicts.hpp"
#include "branching/bounds/rooms.hpp"
#include "branching/bounds/stars/star_separation.hpp"
#include "branching/incumbent/crossover.hpp"
#include "branching/incumbent/multilevel.hpp"
#include "branching/nodes/indecision.hpp"
#include "branching/structure.hpp"
#include "kernel/list_node_rules.hpp"
#include "kernel/model/unions.hpp"

namespace cledit::detail {
namespace {

// A star needs non-edges between all its ends. So if unlisted pairs are free, stars join the cycles only
// where at least this share of the pairs are edges.
constexpr double kStarsFromDensity = 0.05;
// Fixing builds the lists anew, so it waits until it merges this share of the vertices.
constexpr double kLeastFixedShare = 0.02;

// A long chain of edges can have the same x throughout. This cuts it wherever the lengths 1 - x add up to 1.
Clustering round_by_distance(const WorkingGraph& graph, const Ascent& ascent, Random& random) {
  std::vector<Link> links;
  for (const auto [u, v] : graph.edges()) links.push_back({u, v, 1 - ascent.x(u, v)});
  Network network;
  network.assign(graph.capacity(), links);
  Ball ball;
  ball.start(network, graph.vertices().front(), 0, Ball::kFar);
  while (ball.radius() < Ball::kFar) ball.expand([](Vertex) {});
  const auto band = [&, offset = static_cast<float>(random.unit())](Vertex v) {
    return std::floor(ball.distance(v) + offset);
  };
  Unions unions(graph.capacity());
  for (const Link& link : links) {
    if (band(link.u) == band(link.v)) unions.join(link.u, link.v);
  }
  return unions.clustering();
}

}  // namespace

void SparseNode::reduce(ProofLog& proof, RuleCounts& counts, Meter& meter) {
  reduce_list_node(graph_, proof, counts, meter);
}

// A packing that a parent has left is better than a greedy one, and far cheaper.
const DisjointBound* SparseNode::pack_disjoint(WarmStart* start, Meter& meter) {
  if (start != nullptr && start->conflicts.size() > 0) return nullptr;
  const Graph& lists = graph_.lists();
  if (start != nullptr && lists.missing() != 0 && has_light_non_edges(incumbent_.graph())) return nullptr;
  const Clustering best = incumbent_.clustering();
  disjoint_ =
      lists.missing() == 0 ? pack_disjoint_cycles(lists, best, meter) : pack_disjoint_stars(lists, meter);
  if (start == nullptr) return &disjoint_;
  *start = {};
  const ConflictList<std::int64_t>& conflicts = disjoint_.packing.conflicts;
  for (std::size_t i = 0; i < conflicts.size(); ++i)
    start->conflicts.add(conflicts.terms(i), static_cast<double>(conflicts.multiplier(i)));
  lists.for_each_pair([&](Vertex u, Vertex v, Weight) {
    if (best[u] == best[v]) start->point.push_back({u, v, 1});
  });
  return &disjoint_;
}

FractionalPacking SparseNode::make_packing(const Limits& limits, std::uint64_t seed) const {
  const Graph& whole = incumbent_.graph();
  const bool by_cycles = whole.missing() == 0 || has_light_non_edges(whole);
  Separations separations;
  const bool by_stars = has_stars(whole);
  const double least_density = by_stars ? 0 : kStarsFromDensity;
  separations.push_back(std::make_unique<TabuStars>(graph_, by_cycles, least_density));
  if (whole.missing() == 0) {
    if (by_stars) separations.push_back(std::make_unique<SparseStars>(whole.size(), true));
    separations.push_back(std::make_unique<CyclesByPair>(graph_, incumbent_));
  } else {
    separations.push_back(std::make_unique<SparseStars>(whole.size(), by_cycles));
    separations.push_back(std::make_unique<LargeConflicts>(graph_, whole, by_cycles));
    if (by_cycles) separations.push_back(std::make_unique<CyclesBySource>(graph_, whole));
  }
  if (whole.cluster_limits().has_size()) separations.push_back(std::make_unique<Rooms>(graph_));
  return {graph_, false, std::move(separations), by_cycles ? pacing_for_cycles() : pacing_for_stars(),
          limits, seed};
}

bool SparseNode::is_worth_fixing(const Fixings& fixings) const {
  return static_cast<double>(fixings.together.size()) >
         kLeastFixedShare * static_cast<double>(graph_.vertices().size());
}

void SparseNode::log_fixings(ProofLog& proof, const Packing& packing, Weight target,
                             const Fixings& fixings) const {
  proof.fix_named(packing, target, fixings);
}

Pair SparseNode::branching_edge(const Ascent* ascent) const {
  const std::optional<Indecision> indecision =
      ascent != nullptr ? std::optional(Indecision(*ascent, incumbent_.clustering())) : std::nullopt;
  Pair best{};
  double best_score = -1;
  graph_.lists().for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    if (weight <= 0) return;
    const double score = indecision ? (*indecision)(u, v) : static_cast<double>(weight);
    if (score <= best_score) return;
    best = {u, v};
    best_score = score;
  });
  return best;
}

// Joins only the edges that the point is sure of, and leaves the rest to the descent.
Clustering SparseNode::round(const Ascent& ascent, Random& random) const {
  if (graph_.lists().missing() != 0 && random.below(2) == 0) return round_by_distance(graph_, ascent, random);
  const auto threshold = static_cast<float>(0.7 + 0.28 * random.unit());
  Unions unions(graph_.capacity());
  for (std::size_t slot = 0; slot < ascent.slot_count(); ++slot) {
    const auto [u, v, x] = ascent.value(slot);
    if (x > threshold && ascent.rows().weight(slot) > 0) unions.join(u, v);
  }
  return unions.clustering();
}

// The graph of the node can be far smaller than the whole, so only a solution that is better there is lifted.
Work SparseNode::offer(const Clustering& labels, Random& random, const Stop& stop) {
  const std::vector<Vertex>& vertices = graph_.vertices();
  const Graph small = graph_.extract(vertices);
  Clustering found = restricted(labels, vertices);
  Work work = descend_on_all_levels(small, found, random, stop) + 40 * small.arc_count();
  if (stop.reached()) return work;
  const Clustering grafted = graft(small, restricted(incumbent_.clustering(), vertices), found);
  if (cost_of(small, grafted) < cost_of(small, found)) found = grafted;
  if (graph_.paid() + cost_of(small, found) >= incumbent_.cost()) return work;
  Clustering placed(graph_.capacity());
  for (std::size_t i = 0; i < vertices.size(); ++i) placed[vertices[i]] = found[i];
  incumbent_.offer(graph_.lifted(placed));
  return work + 5 * incumbent_.graph().arc_count();
}

}  // namespace cledit::detail
