#include "branching/incumbent/population.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "branching/incumbent/crossover.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

// The population gets this multiple of the work of plain annealing.
constexpr double kPopulationShare = 15.0;
CLEDIT_PARAMETER(unsigned, kLeastPopulationGraph, 30, 2, 5000,
                 "a dense graph gets a population from this many vertices on");
constexpr unsigned kLargestPopulationGraph = 5000;
// The population needs this share of all pairs to be listed.
constexpr double kPopulationDensity = 0.25;
CLEDIT_PARAMETER(unsigned, kPopulationSize, 20, 2, 1000, "the solutions in the population");
constexpr unsigned kMostFirstClusters = 16;
CLEDIT_PARAMETER(double, kFirstPopulationEpochs, 1000.0, 10, 1e6,
                 "the epochs of annealing for each first member of the population");
// The very first runs are shorter, so that there is a good solution soon.
constexpr double kShortestPopulationRun = 40.0;
// A blend of two members is annealed for this share of the epochs of a first member.
constexpr double kBlendEpochShare = 0.3;
constexpr double kPopulationGrowth = 1.5;
// After this many runs without a better solution, the population starts anew.
constexpr unsigned kMostFruitlessRuns = 200;
// A new solution competes with a member that keeps this share of its pairs together too.
constexpr double kAlike = 0.8;
// The share of the vertices that move in an epoch: at the start of a run from scratch and from a blend, and
// at the end.
constexpr double kFirstMovingShare = 0.5;
constexpr double kBlendMovingShare = 0.2;
constexpr double kLastMovingShare = 0.04;
// The exponent with which the temperature follows the share of the vertices that is due to move.
constexpr double kSteering = 0.25;
constexpr unsigned kMostEpochsPerStep = 8;

// The share of the pairs that `one` keeps together which `other` keeps together too.
double likeness(const Clustering& one, const Clustering& other) {
  const auto pairs_of = [](const Clustering& clustering) {
    std::vector<double> sizes(clustering.size());
    for (const Vertex label : clustering) ++sizes[label];
    return std::inner_product(sizes.begin(), sizes.end(), sizes.begin(), 0.0);
  };
  return pairs_of(agreement(one, other)) / pairs_of(one);
}

}  // namespace

bool suits_population(const Graph& graph) {
  return graph.cluster_limits().is_free() && graph.size() >= kLeastPopulationGraph() &&
         graph.size() <= kLargestPopulationGraph &&
         static_cast<double>(graph.arc_count()) >= kPopulationDensity * graph.size() * graph.size();
}

Population::Population(const Assignment& assignment)
    : incumbent_(assignment.incumbent),
      stop_(assignment.limits.stop),
      random_(assignment.seed),
      annealer_(incumbent_.graph(), random_.next()),
      first_epochs_(kFirstPopulationEpochs()),
      most_epochs_(kShortestPopulationRun),
      temperature_(typical_weight(incumbent_.graph())) {
  start_run();
}

Work Population::advance(Work quota, const Team& /*team*/) {
  Work work = 0;
  while (work < quota && !stop_.reached()) {
    cool();
    if (epoch_ >= epochs_) {
      work += finish_run();
      start_run();
    }
    work += annealer_.take_work();
  }
  return work;
}

void Population::start_run() {
  if (fruitless_runs_ > kMostFruitlessRuns) {
    members_.clear();
    best_cost_ = kInfinite;
    first_epochs_ *= kPopulationGrowth;
  }
  const bool is_first = members_.size() < kPopulationSize();
  first_share_ = is_first ? kFirstMovingShare : kBlendMovingShare;
  epochs_ =
      static_cast<std::size_t>(std::min(most_epochs_, first_epochs_ * (is_first ? 1 : kBlendEpochShare)));
  most_epochs_ *= kPopulationGrowth;
  epoch_ = 0;
  if (is_first) {
    Clustering start(annealer_.size());
    const Vertex clusters = 1 + random_.below(std::min(annealer_.size(), kMostFirstClusters));
    for (Vertex& label : start) label = random_.below(clusters);
    return annealer_.assign(start);
  }
  const std::size_t one = random_.below(members_.size());
  const std::size_t other = (one + 1 + random_.below(members_.size() - 1)) % members_.size();
  annealer_.assign(largest_in_turn(members_[one].clustering, members_[other].clustering));
}

// A few epochs, and then the temperature moves towards the share that is due.
void Population::cool() {
  const double progress = static_cast<double>(epoch_) / static_cast<double>(epochs_);
  const double due = first_share_ * std::pow(kLastMovingShare / first_share_, progress);
  const std::size_t epochs = std::min<std::size_t>(1 + epoch_ / 16, kMostEpochsPerStep);
  double moves = 0.5;
  for (std::size_t i = 0; i < epochs; ++i) moves += static_cast<double>(annealer_.epoch(temperature_));
  epoch_ += epochs;
  const double share = moves / static_cast<double>(epochs * annealer_.size());
  temperature_ =
      std::clamp(temperature_ * std::clamp(std::pow(due / share, kSteering), 0.7, 1.4), 1e-3, 1e20);
}

Work Population::finish_run() {
  const Graph& graph = incumbent_.graph();
  annealer_.descend();
  Member found{annealer_.clustering(), 0};
  found.cost = cost_of(graph, found.clustering);
  if (found.cost < incumbent_.cost()) incumbent_.offer(found.clustering);
  fruitless_runs_ = found.cost < best_cost_ ? 0 : fruitless_runs_ + 1;
  best_cost_ = std::min(best_cost_, found.cost);
  admit(std::move(found));
  return graph.arc_count() + 30 * members_.size() * graph.size();
}

void Population::admit(Member found) {
  if (members_.size() < kPopulationSize()) return members_.push_back(std::move(found));
  Member* rival = &*std::max_element(members_.begin(), members_.end(),
                                     [](const Member& a, const Member& b) { return a.cost < b.cost; });
  if (found.cost >= rival->cost) return;
  double closest = kAlike;
  for (Member& member : members_) {
    if (const double alike = likeness(found.clustering, member.clustering); alike > closest) {
      closest = alike;
      rival = &member;
    }
  }
  if (found.cost < rival->cost) *rival = std::move(found);
}

double Population::appetite() const { return kPopulationShare; }

std::unique_ptr<Subsolver> start_population(const Assignment& assignment) {
  return suits_population(assignment.incumbent.graph()) ? std::make_unique<Population>(assignment) : nullptr;
}

}  // namespace cledit::detail
