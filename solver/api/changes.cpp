// What has changed since an earlier clustering.
#include <stdexcept>
#include <vector>

#include "branching/incumbent/crossover.hpp"
#include "solver/api/access.hpp"

namespace cledit {

detail::Clustering detail::start_of(const std::vector<std::size_t>& labels) {
  Clustering clustering = clustering_of(labels);
  for (Vertex v = 0; v < labels.size(); ++v) clustering[v] = labels[v] == kNoCluster ? v : clustering[v];
  return clustering;
}

Changes Solution::changes_since(const std::vector<std::size_t>& earlier) const {
  using namespace detail;
  const Clustering& labels = data_->clusters.labels();
  if (!data_->has_solution() || earlier.size() != labels.size())
    throw std::invalid_argument("changes need a solution, and an earlier label for each vertex");
  std::vector<Vertex> placed;
  for (Vertex v = 0; v < earlier.size(); ++v) {
    if (earlier[v] != kNoCluster) placed.push_back(v);
  }
  const Clustering start = start_of(earlier);
  const Clustering before = restricted(start, placed);
  const Clustering after = aligned(before, restricted(labels, placed));
  cledit::Changes changes;
  changes.earlier.assign(data_->clusters.count(), kNoCluster);
  changes.added = earlier.size() - placed.size();
  for (std::size_t i = 0; i < placed.size(); ++i) {
    if (after[i] == before[i]) changes.earlier[labels[placed[i]]] = earlier[placed[i]];
    changes.moved += after[i] == before[i] ? 0U : 1U;
  }
  try {
    SolutionData graded =
        Access::data(cledit::verify(Access::problem(data_->instance), {start.begin(), start.end()}));
    graded.outcome.standing.bound = data_->outcome.standing.bound;
    const Solution bounded = Access::solution(std::move(graded));
    changes.cost = bounded.cost();
    changes.gap = bounded.gap();
    if (data_->instance->modularity) changes.modularity = bounded.modularity();
  } catch (const Rejection&) {
    changes.cost = Number::infinity();
  }
  return changes;
}

}  // namespace cledit
