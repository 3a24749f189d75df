#include "branching/nodes/dense_node.hpp"

#include <vector>

#include "branching/bounds/cycles/cycle_separation.hpp"
#include "branching/bounds/large/large_conflicts.hpp"
#include "branching/bounds/rooms.hpp"
#include "branching/bounds/stars/star_separation.hpp"
#include "branching/incumbent/crossover.hpp"
#include "branching/nodes/conflict_triples.hpp"
#include "branching/structure.hpp"

namespace cledit::detail {
namespace {

// Fixing starts the packing anew, so it waits for a merge, or for this many forbidden pairs for each vertex.
constexpr double kFixedPairsPerVertex = 1.0;

}  // namespace

DenseNode::DenseNode(Incumbent& incumbent)
    : incumbent_(incumbent), graph_(incumbent.graph()), polisher_(incumbent.graph(), 0) {}

void DenseNode::reduce(ProofLog& proof, RuleCounts& counts, Meter& meter) {
  meter.count(1000 + 20 * graph_.vertices().size() * graph_.words());
  counts.edge_cut += edge_cut_.apply(graph_, proof, meter);
}

const DisjointBound* DenseNode::pack_disjoint(WarmStart* /*start*/, Meter& meter) {
  return &disjoint_.pack(graph_, meter);
}

FractionalPacking DenseNode::make_packing(const Limits& limits, std::uint64_t seed) const {
  const bool by_cycles = has_light_non_edges(incumbent_.graph()) && !needs_all_pairs(incumbent_.graph());
  Separations separations;
  separations.push_back(std::make_unique<TabuStars>(graph_, by_cycles));
  separations.push_back(std::make_unique<LargeConflicts>(graph_, incumbent_.graph(), by_cycles));
  if (has_free_non_edges(incumbent_.graph())) {
    separations.push_back(std::make_unique<CyclesByPair>(graph_, incumbent_));
  } else if (by_cycles) {
    separations.push_back(std::make_unique<CyclesBySource>(graph_, incumbent_.graph()));
  }
  if (graph_.cluster_limits().has_size()) separations.push_back(std::make_unique<Rooms>(graph_));
  return {graph_, true, std::move(separations), by_cycles ? pacing_for_cycles() : pacing_for_stars(),
          limits, seed};
}

bool DenseNode::is_worth_fixing(const Fixings& fixings) const {
  const double enough = kFixedPairsPerVertex * static_cast<double>(graph_.vertices().size());
  return !fixings.together.empty() || static_cast<double>(fixings.apart.size()) >= enough;
}

void DenseNode::log_fixings(ProofLog& proof, const Packing& packing, Weight target,
                            const Fixings& /*fixings*/) const {
  proof.fix(packing, target);
}

Pair DenseNode::branching_edge(const Ascent* ascent) const {
  return ascent != nullptr ? most_undecided_edge(graph_, *ascent, incumbent_.clustering())
                           : edge_in_most_triples(graph_);
}

// Random pivots take the free vertices that the point mostly keeps with them.
Clustering DenseNode::round(const Ascent& ascent, Random& random) const {
  std::vector<Vertex> pivots = graph_.vertices();
  random.shuffle(pivots);
  Clustering labels(graph_.capacity(), kNoVertex);
  const auto threshold = static_cast<float>(0.3 + 0.4 * random.unit());
  std::vector<Link> links;
  for (std::size_t slot = 0; slot < ascent.slot_count(); ++slot) {
    if (const auto [u, v, x] = ascent.value(slot); x > threshold) links.push_back({u, v, 0});
  }
  Network kept;
  kept.assign(graph_.capacity(), links);
  for (const Vertex pivot : pivots) {
    if (labels[pivot] != kNoVertex) continue;
    labels[pivot] = pivot;
    for (const Network::Step step : kept.steps(pivot)) {
      if (labels[step.to] == kNoVertex) labels[step.to] = pivot;
    }
  }
  return labels;
}

Work DenseNode::offer(const Clustering& labels, Random& /*random*/, const Stop& stop) {
  polisher_.assign(graph_.lifted(labels));
  const Work work = polisher_.descend(stop);
  incumbent_.offer(best_of_both(incumbent_.graph(), incumbent_.clustering(), polisher_.clustering()));
  return work;
}

}  // namespace cledit::detail
