// What each technique has spent in one solve, and what that has gained.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>

#include "kernel/model/weight.hpp"
#include "kernel/support/work.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {

class Ledger {
 public:
  struct alignas(64) Account {
    std::atomic<std::int64_t> nanoseconds = 0;
    std::atomic<Work> work = 0;
    // How far it has moved the cost and the bound of the whole instance.
    Weight cost_gain = 0;
    Weight bound_gain = 0;
  };

  Account& operator[](Technique technique) { return accounts_[index_of(technique)]; }

 private:
  std::array<Account, kTechniques.size()> accounts_;
};

// Charges a technique with the time that it lives, and with what `counter` grows by. What other techniques
// spend within that goes to them alone.
class Spending {
 public:
  Spending(Technique technique, const Work& counter);
  Spending(const Spending&) = delete;
  Spending& operator=(const Spending&) = delete;
  ~Spending();

  // The innermost one on this thread.
  static Technique technique_or(Technique otherwise);

 private:
  Technique technique_;
  const Work& counter_;
  Work counted_;  // Before it began, and for those within it.
  Work began_at_;
  Spending* outer_;
  double started_;
  double inner_time_ = 0;
};

// Runs `action` on the technique's account, unless that is off. Both return the work done.
template <class Action>
Work spend(Technique technique, Action action) {
  Work work = 0;
  if (!is_on(technique)) return work;
  const Spending spending(technique, work);
  work = action();
  return Work{work};
}

}  // namespace cledit::detail
