// The allocator, with made-up subsolvers.
#include "solver/schedule/allocator.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace cledit::detail {
namespace {

constexpr Weight kFirstCost = 1'000'000'000;

// `progress` gives what it has reached after so many tasks of its own, as a share of the first cost: the gap
// of a bound, or all that a heuristic has gained.
struct MadeUp {
  Allocator::Terms terms;
  std::function<double(double)> progress;
  double appetite = 1;
  int first_turn = 0;  // It has no task before.
};

MadeUp bound_with(std::function<double(double)> gap) { return {{.is_bound = true}, std::move(gap)}; }
MadeUp heuristic_with(std::function<double(double)> gain) { return {{}, std::move(gain)}; }

double climbing(double tasks) { return 0.5 / tasks; }
double stalling(double tasks) { return climbing(std::min(tasks, 20.0)); }
double silent(double /*tasks*/) { return 1; }
double fruitless(double /*tasks*/) { return 0; }

// Who gets each task.
std::vector<std::size_t> turns_of(const std::vector<MadeUp>& all, bool heuristic = false) {
  Allocator allocator(heuristic);
  for (const MadeUp& own : all) allocator.add(own.terms);
  std::vector<std::size_t> turns;
  std::vector<double> tasks(all.size());
  Weight cost = kFirstCost;
  Weight bound = 0;
  while (turns.size() < 4000) {
    for (const std::size_t next : allocator.order()) {
      const MadeUp& own = all[next];
      if (std::ssize(turns) < own.first_turn) {
        allocator.pause(next);
        continue;
      }
      const auto reached = [&] {
        return static_cast<Weight>(std::llround(own.progress(tasks[next]) * kFirstCost));
      };
      const Weight gained = own.terms.is_bound ? 0 : reached();
      ++tasks[next];
      const Allocator::Report report{1000, own.terms.is_bound ? 0 : reached() - gained,
                                     own.terms.is_bound ? kFirstCost - reached() : 0, own.appetite};
      cost -= report.cost_gain;
      bound = std::max(bound, report.bound);
      allocator.count(turns.emplace_back(next), report, cost, bound);
      break;
    }
  }
  return turns;
}

double share(std::size_t subsolver, const std::vector<std::size_t>& turns, int from = 0, int to = 4000) {
  return static_cast<double>(std::count(turns.begin() + from, turns.begin() + to, subsolver)) / (to - from);
}

TEST(Allocator, GivesABoundThatHasYetToPayNoMoreThanHalf) {
  EXPECT_NEAR(share(1, turns_of({bound_with(stalling), bound_with(silent)})), 0.5, 0.02);
  EXPECT_NEAR(share(1, turns_of({bound_with(climbing), bound_with(silent)})), 0.2, 0.05);
}

TEST(Allocator, TurnsToABoundThatPaysLate) {
  const auto late = [](double tasks) { return tasks < 500 ? 1 : 1e-3 * std::pow(500 / tasks, 2); };
  const std::vector<std::size_t> turns = turns_of({bound_with(stalling), bound_with(late)});
  EXPECT_NEAR(share(1, turns, 200, 900), 0.5, 0.02);
  EXPECT_GT(share(1, turns, 1200), 0.9);
}

TEST(Allocator, TakesTheTurnFromABoundThatStalls) {
  const auto later = [](double tasks) { return 4 * climbing(tasks + 4); };
  EXPECT_GT(share(1, turns_of({bound_with(stalling), bound_with(later)}), 500), 0.9);
}

TEST(Allocator, LeavesABoundThatIsFarBehindItsMinimumEvenIfTheBestHasStalled) {
  const std::vector<std::size_t> turns =
      turns_of({bound_with([](double) { return 1e-8; }), bound_with(climbing)});
  EXPECT_NEAR(share(1, turns, 1000), 0.045, 0.01);
}

TEST(Allocator, TrustsABoundTheLessTheFurtherItStaysBehind) {
  const auto share_at = [](double gap) {
    return share(
        1, turns_of({bound_with([](double) { return 0.01; }), bound_with([gap](double) { return gap; })}),
        1000);
  };
  EXPECT_NEAR(share_at(0.01), 0.5, 0.02);
  EXPECT_NEAR(share_at(0.02), 0.23, 0.02);
  EXPECT_NEAR(share_at(0.08), 0.06, 0.01);
}

TEST(Allocator, FavoursABoundThatIsBehindButWillOvertake) {
  const auto quick = [](double tasks) { return std::pow(tasks + 1, -2.0); };
  const std::vector<std::size_t> turns =
      turns_of({bound_with([](double) { return 1e-3; }), bound_with(quick)});
  // It is behind for its first 30 tasks.
  EXPECT_GT(share(1, turns, 32, 55), 0.55);
  EXPECT_GT(share(1, turns, 40, 1000), 0.75);
}

TEST(Allocator, JudgesAHeuristicByTheShareOfTheGapThatItCloses) {
  const auto share_with = [](double gain) {
    const auto gained = [gain](double tasks) { return gain * (1 - 1 / (1 + tasks)); };
    return share(1, turns_of({bound_with([](double) { return 0.1; }), heuristic_with(gained)}));
  };
  EXPECT_NEAR(share_with(0), 0.045, 0.005);
  EXPECT_NEAR(share_with(1e-4), 0.045, 0.005);
  EXPECT_GT(share_with(0.1), 0.6);
}

TEST(Allocator, DividesTheMinimumOfTheHeuristicsByAppetite) {
  const std::vector<MadeUp> all{bound_with(climbing), heuristic_with(fruitless), {{}, fruitless, 4}};
  EXPECT_NEAR(share(1, turns_of(all)), 0.009, 0.002);
  EXPECT_NEAR(share(2, turns_of(all)), 0.036, 0.004);
  EXPECT_NEAR(share(0, turns_of(all, true)), 0.036, 0.005);
}

TEST(Allocator, GivesAHeadStartButNoCreditForWaiting) {
  const MadeUp favoured{{.is_bound = true, .head_start = 200'000}, silent};
  EXPECT_GT(share(1, turns_of({bound_with(silent), favoured}), 0, 100), 0.95);
  EXPECT_NEAR(share(1, turns_of({bound_with(silent), favoured}), 200), 0.5, 0.01);
  const MadeUp waiting{{.is_bound = true}, silent, 1, 2000};
  EXPECT_NEAR(share(1, turns_of({bound_with(silent), waiting}), 2000, 2100), 0.5, 0.03);
}

}  // namespace
}  // namespace cledit::detail
