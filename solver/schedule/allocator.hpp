// Decides which subsolver of a component works next. It sees only numbers, and knows nothing of threads.
//
// Each subsolver has a minimum share of the work. The rest is divided by the gap that each is expected to
// close, going by what it has closed in the later part of its own work so far. A bound that is behind counts
// only from where it would overtake the best one.
#pragma once

#include <cstddef>
#include <vector>

#include "kernel/model/weight.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

class Allocator {
 public:
  struct Terms {
    bool is_bound = false;
    bool goes_first = false;  // Its first task comes before all other work.
    double head_start = 0;    // Work after its first task that is not held against it.
  };
  // What one task has done.
  struct Report {
    Work work = 0;
    Weight cost_gain = 0;
    Weight bound = 0;     // What this subsolver has proven by itself.
    double appetite = 1;  // As Subsolver::appetite().
  };

  // Under --heuristic only the cost counts, and the bounds get next to nothing.
  explicit Allocator(bool heuristic) : heuristic_(heuristic) {}

  // Subsolvers are numbered in the order in which they are added.
  void add(Terms terms) { accounts_.push_back({terms}); }
  // All subsolvers, starting with the one that is owed most.
  std::vector<std::size_t> order() const;
  // The subsolver has no task. It saves up no credit while that lasts.
  void pause(std::size_t subsolver) { accounts_[subsolver].is_active = false; }
  // `cost` and `bound` are the component's after the task.
  void count(std::size_t subsolver, const Report& report, Weight cost, Weight bound);

 private:
  struct Mark {
    double work = 0;  // This and the gain are the subsolver's totals so far.
    Weight cost_gain = 0;
    Weight bound = 0;
  };
  struct Account {
    Terms terms;
    Mark now{};
    std::vector<Mark> gains{};  // After each task that gained.
    Mark first_bound{};
    double appetite = 1;
    double turn = 0;  // Grows by the work of each task, divided by the share that the subsolver then has.
    bool is_active = false;
  };

  double claim_of(const Account& account, Weight cost, Weight bound) const;
  double share_of(const Account& account, Weight cost, Weight bound) const;

  bool heuristic_;
  std::vector<Account> accounts_;
  double work_ = 0;
  double clock_ = 0;  // The turn that all active subsolvers have reached.
};

}  // namespace cledit::detail
