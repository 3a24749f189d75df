#include "branching/incumbent/local_search.hpp"

#include <cmath>

#include "branching/incumbent/annealer.hpp"
#include "branching/incumbent/crossover.hpp"
#include "branching/incumbent/multilevel.hpp"
#include "branching/structure.hpp"
#include "kernel/contraction.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(double, kFirstRunEpochs, 8.0, 1, 1000, "the epochs of the first run of annealing");
CLEDIT_PARAMETER(double, kLongestRunEpochs, 2000.0, 1, 1e6,
                 "the epochs up to which the runs of annealing grow");
constexpr double kRunGrowth = 1.25;
constexpr int kRunsPerFreshStart = 3;
// The groups on which a run and the incumbent agree are annealed for this share of the run's epochs.
constexpr double kCoarseEpochShare = 0.25;
}  // namespace

LocalSearch::LocalSearch(Incumbent& incumbent, std::uint64_t seed)
    : incumbent_(incumbent),
      random_(seed),
      annealer_(incumbent.graph(), random_.next()),
      unit_(typical_weight(incumbent.graph())),
      has_large_clusters_(has_light_non_edges(incumbent.graph())) {
  if (has_large_clusters_) incumbent.offer(components(incumbent.graph()));
  start_run();
}

Work LocalSearch::advance(Work quota, const Stop& stop) {
  Work work = 0;
  while (work < quota && !stop.reached()) work += anneal(stop);
  return work;
}

// One epoch, and what follows the last of a run.
Work LocalSearch::anneal(const Stop& stop) {
  Work work = annealer_.epoch(temperature(epoch_, epochs_));
  if (++epoch_ < epochs_) return work;
  work += finish_run(stop);
  start_run();
  return work;
}

double LocalSearch::temperature(std::size_t epoch, std::size_t epochs) const {
  return unit_ * hottest_ *
         std::pow(kColdest() / hottest_, static_cast<double>(epoch) / static_cast<double>(epochs));
}

void LocalSearch::start_run() {
  const double epochs = kFirstRunEpochs() * std::pow(kRunGrowth, runs_);
  epochs_ = static_cast<std::size_t>(std::min(epochs, kLongestRunEpochs()));
  epoch_ = 0;
  const double draw = random_.unit();
  hottest_ = kLeastHottest * std::pow(kHottestRange, draw * random_.unit());
  annealer_.assign(++runs_ % kRunsPerFreshStart == 0 ? singletons(incumbent_.graph().size())
                                                     : incumbent_.clustering());
}

Work LocalSearch::finish_by_levels(const Stop& stop) {
  const Graph& graph = incumbent_.graph();
  Clustering found = annealer_.clustering();
  const Work work = descend_on_all_levels(graph, found, random_, stop);
  if (!stop.reached()) found = graft(graph, incumbent_.clustering(), found);
  incumbent_.offer(found);
  return work;
}

Work LocalSearch::finish_run(const Stop& stop) {
  const Graph& graph = incumbent_.graph();
  Work work = annealer_.descend(stop) + 30 * (graph.arc_count() + graph.size());
  if (has_large_clusters_ && is_on(Technique::kMultilevel))
    return work + spend(Technique::kMultilevel, [&] { return finish_by_levels(stop); });
  const Clustering before = incumbent_.clustering();
  const Clustering crossed = best_of_both(graph, before, annealer_.clustering());
  incumbent_.offer(crossed);
  if (stop.reached()) return work;

  const Clusters groups(agreement(before, annealer_.clustering()));
  const Graph coarse_graph = contract(graph, groups).graph;
  Annealer coarse(coarse_graph, random_.next());
  Clustering labels(groups.count());
  std::vector<Vertex> leader(graph.size());
  for (Vertex group = 0; group < groups.count(); ++group) leader[crossed[groups[group][0]]] = group;
  for (Vertex group = 0; group < groups.count(); ++group) labels[group] = leader[crossed[groups[group][0]]];
  coarse.assign(labels);
  const auto epochs = static_cast<std::size_t>(static_cast<double>(epochs_) * kCoarseEpochShare);
  for (std::size_t epoch = 0; epoch < epochs && !stop.reached(); ++epoch)
    work += coarse.epoch(temperature(epoch, epochs));
  work += coarse.descend(stop);

  labels = groups.labels();
  for (Vertex& label : labels) label = coarse.clustering()[label];
  annealer_.assign(labels);
  work += annealer_.descend(stop);
  if (!stop.reached()) incumbent_.offer(best_of_both(graph, incumbent_.clustering(), annealer_.clustering()));
  return work;
}

std::unique_ptr<Improver> start_local_search(Incumbent& incumbent, std::uint64_t seed) {
  return std::make_unique<LocalSearch>(incumbent, seed);
}

}  // namespace cledit::detail
