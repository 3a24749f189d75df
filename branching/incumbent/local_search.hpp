// Simulated annealing, with crossover.
//
// Improves an incumbent by annealing runs of growing length.
#pragma once

#include <optional>

#include "branching/incumbent/annealer.hpp"
#include "branching/subsolver.hpp"

namespace cledit::detail {

// Each run is crossed with the incumbent. Then the groups on which the two agree are annealed as single
// vertices, which moves and merges whole clusters. Where non-edges are light, clusters are large and the
// two agree on few but vast groups, so a multilevel descent takes that place.
class LocalSearch : public Subsolver {
 public:
  explicit LocalSearch(const Assignment& assignment);

  Work advance(Work quota, const Team& team) override;

 private:
  // The groups on which a run and the incumbent agree, as single vertices.
  struct Coarse {
    Annealer annealer;
    Clustering groups;
  };

  Work anneal();
  void start_run();
  Work finish_run();
  Work finish_coarse_run();
  Work finish_by_levels();
  double temperature(std::size_t epoch, std::size_t epochs) const;

  Incumbent& incumbent_;
  Stop stop_;
  Random random_;
  Annealer annealer_;
  std::optional<Coarse> coarse_;  // While the run is on those.
  double unit_;
  bool has_large_clusters_;
  double hottest_ = 0;
  int runs_ = 0;
  std::size_t epochs_ = 0;
  std::size_t epoch_ = 0;
};

}  // namespace cledit::detail
