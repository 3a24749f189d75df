#include "branching/incumbent/local_search.hpp"

#include <cmath>

#include "branching/incumbent/annealer.hpp"
#include "branching/incumbent/counted_search.hpp"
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

LocalSearch::LocalSearch(const Assignment& assignment)
    : incumbent_(assignment.incumbent),
      stop_(assignment.limits.stop),
      random_(assignment.seed),
      annealer_(incumbent_.graph(), random_.next()),
      unit_(typical_weight(incumbent_.graph())),
      has_large_clusters_(has_light_non_edges(incumbent_.graph())) {
  if (has_large_clusters_) incumbent_.offer(components(incumbent_.graph()));
  start_run();
}

Work LocalSearch::advance(Work quota, const Team& /*team*/) {
  Work work = 0;
  while (work < quota && !stop_.reached()) work += anneal();
  return work;
}

// One epoch, or what follows the last of a run.
Work LocalSearch::anneal() {
  if (epoch_ < epochs_)
    return (coarse_ ? coarse_->annealer : annealer_).epoch(temperature(epoch_++, epochs_));
  const Work work = coarse_ ? finish_coarse_run() : finish_run();
  if (!coarse_) start_run();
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

Work LocalSearch::finish_by_levels() {
  const Graph& graph = incumbent_.graph();
  Clustering found = annealer_.clustering();
  const Work work = descend_on_all_levels(graph, found, random_, stop_);
  if (!stop_.reached()) found = graft(graph, incumbent_.clustering(), found);
  incumbent_.offer(found);
  return work;
}

Work LocalSearch::finish_run() {
  const Graph& graph = incumbent_.graph();
  Work work = annealer_.descend(stop_) + 30 * (graph.arc_count() + graph.size());
  if (has_large_clusters_ && is_on(Technique::kMultilevel))
    return work + spend(Technique::kMultilevel, [&] { return finish_by_levels(); });
  const Clustering before = incumbent_.clustering();
  const Clustering crossed = best_of_both(graph, before, annealer_.clustering());
  incumbent_.offer(crossed);
  if (stop_.reached()) return work;

  const Clusters groups(agreement(before, annealer_.clustering()));
  Annealer coarse(contract(graph, groups).graph, random_.next());
  coarse.assign(restricted(crossed, groups.leaders()));
  coarse_ = {std::move(coarse), groups.labels()};
  epochs_ = static_cast<std::size_t>(static_cast<double>(epochs_) * kCoarseEpochShare);
  epoch_ = 0;
  return work;
}

Work LocalSearch::finish_coarse_run() {
  Work work = coarse_->annealer.descend(stop_);
  for (Vertex& label : coarse_->groups) label = coarse_->annealer.clustering()[label];
  annealer_.assign(coarse_->groups);
  coarse_.reset();
  work += annealer_.descend(stop_);
  if (!stop_.reached())
    incumbent_.offer(best_of_both(incumbent_.graph(), incumbent_.clustering(), annealer_.clustering()));
  return work;
}

std::unique_ptr<Subsolver> start_local_search(const Assignment& assignment) {
  if (assignment.incumbent.graph().cluster_limits().has_count()) return start_counted_search(assignment);
  return std::make_unique<LocalSearch>(assignment);
}

}  // namespace cledit::detail
