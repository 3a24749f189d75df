// A hybrid evolutionary algorithm (Lu, Zhou and Hao 2022).
//
// Improves the incumbent of a dense graph by a population of annealed solutions.
#pragma once

#include <vector>

#include "branching/incumbent/dense_annealer.hpp"
#include "branching/subsolver.hpp"

namespace cledit::detail {

// Whether the graph is dense enough for a matrix to pay, and small enough for one to fit.
bool suits_population(const Graph& graph);

// The first members are annealed from scratch. Each later one is a blend of two, annealed from a lower
// temperature, and takes the place of a member that is much like it, or else of the worst. Once blends find
// nothing better, the population starts anew with longer runs, so any amount of time is put to use.
class Population : public Subsolver {
 public:
  explicit Population(const Assignment& assignment);

  Work advance(Work quota, const Team& team) override;
  double appetite() const override;

 private:
  struct Member {
    Clustering clustering;
    Weight cost;
  };

  void start_run();
  void cool();
  Work finish_run();
  void admit(Member found);

  Incumbent& incumbent_;
  Stop stop_;
  Random random_;
  DenseAnnealer annealer_;
  std::vector<Member> members_;
  double first_epochs_;  // Of a run from scratch.
  double most_epochs_;
  Weight best_cost_ = kInfinite;
  unsigned fruitless_runs_ = 0;

  // The run at hand. It steers the temperature so that a falling share of the vertices move in an epoch.
  double temperature_;
  double first_share_ = 0;
  std::size_t epochs_ = 0;
  std::size_t epoch_ = 0;
};

}  // namespace cledit::detail
