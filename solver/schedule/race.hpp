// Shares work between two provers that run side by side, by what each has lately gained.
#pragma once

#include <array>
#include <vector>
#include "kernel/model/weight.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

class Race {
 public:
  // The second runner goes first, for `head_start`.
  explicit Race(double head_start = 0) : owed_to_second_(head_start) {}

  // 0 or 1.
  std::size_t next() const { return owed_to_second_ > 0 ? 1 : 0; }
  // `bound` is what the runner has proven by itself, and `cost` that of the incumbent.
  void count(std::size_t runner, Work work, Weight bound, Weight cost);

 private:
  struct Mark {
    double work;
    Weight bound;
  };
  struct Runner {
    std::size_t free_rises;  // These tell nothing of what is to come.
    double work = 0;
    std::vector<Mark> rises{};

    bool has_paid() const { return rises.size() > free_rises; }
    double expected_gap(Weight cost, double further_work) const;
  };

  // How much work `own` gets for each unit of the other's, if that is more than one.
  static double odds(const Runner& own, const Runner& other, Weight cost);

  std::array<Runner, 2> runners_{{{0}, {1}}};
  double owed_to_second_;
};

}  // namespace cledit::detail
