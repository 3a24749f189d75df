// Simulated annealing, with crossover.
//
// Improves an incumbent by annealing runs of growing length.
#pragma once

#include "branching/incumbent/annealer.hpp"
#include "branching/incumbent/improver.hpp"

namespace cledit::detail {

// Each run is crossed with the incumbent. Then the groups on which the two agree are annealed as single
// vertices, which moves and merges whole clusters. Where non-edges are light, clusters are large and the
// two agree on few but vast groups, so a multilevel descent takes that place.
class LocalSearch : public Improver {
 public:
  LocalSearch(Incumbent& incumbent, std::uint64_t seed);

  Work advance(Work quota, const Stop& stop) override;

 private:
  Work anneal(const Stop& stop);
  void start_run();
  Work finish_run(const Stop& stop);
  Work finish_by_levels(const Stop& stop);
  double temperature(std::size_t epoch, std::size_t epochs) const;

  Incumbent& incumbent_;
  Random random_;
  Annealer annealer_;
  double unit_;
  bool has_large_clusters_;
  double hottest_ = 0;
  int runs_ = 0;
  std::size_t epochs_ = 0;
  std::size_t epoch_ = 0;
};

}  // namespace cledit::detail
