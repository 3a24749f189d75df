// Relaxation induced neighbourhood search, or RINS (Danna, Rothberg and Le Pape 2005).
//
// Merges the edges that both the incumbent and the published fractional solution keep, and searches the small
// graph that is left. Unlike a window, it can move large groups of vertices, in many places at once.
#pragma once

#include <memory>
#include <optional>

#include "branching/tree/subproblem.hpp"

namespace cledit::detail {

// The groups on which `point` and `incumbent` agree, both of point.graph. The `free` vertices at which the
// two differ most stay alone.
Clusters agreed_groups(const FractionalSolution& point, const Clustering& incumbent, std::size_t free);

// One search for each fractional solution. While the searches end in time, ever more vertices stay free.
class Rins : public Subsolver {
 public:
  explicit Rins(const Assignment& assignment) : assignment_(assignment), random_(assignment.seed) {}

  bool has_task() const override { return search_ || assignment_.bulletin->point.read() != point_; }
  Work advance(Work quota, const Team& team) override;
  double appetite() const override;

 private:
  Work start_search();
  Work offer_solution();

  Assignment assignment_;
  Random random_;
  std::size_t free_ = 0;

  // The search at hand.
  std::shared_ptr<const FractionalSolution> point_;
  std::optional<Subproblem> search_;
  Clustering groups_;
  Weight offered_cost_ = 0;  // In the graph of the groups.
};

}  // namespace cledit::detail
