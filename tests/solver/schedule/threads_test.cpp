// Solving on several threads.
#include <array>
#include <future>
#include <latch>
#include <set>
#include <thread>

#include "kernel/system/machine.hpp"
#include "solver/api/access.hpp"
#include "solver/schedule/crew.hpp"
#include "solver/schedule/threads.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

TEST(Threads, AgreeWithOneThreadAndCertifyIt) {
  for_each_problem(
      {.count = 14, .least_size = 24 + thinned(4U), .most_size = 28 + thinned(6U), .noise = 0.5},
      [](const Problem& problem, Random&) {
        const Solution solution = solve(problem, {.threads = 3, .certificate = true});
        EXPECT_EQ(solution.cost(), solve(problem, {.threads = 1}).cost());
        EXPECT_EQ(instance_of(problem).value(certified_bound(problem, certificate_of(solution))).text(),
                  solution.cost().to_string());
      });
}

// Threads start only after some work, so the run goes on until the bound has risen a few times.
TEST(Threads, ShareALargeRoot) {
  if (available_threads() < 2) GTEST_SKIP() << "a root is shared only among cores, and there is one";
  const Problem problem = random_problem(6, Weights::kUnit, 200, 0.3);
  std::stop_source source;
  std::set<Number> bounds;
  const auto watch = [&](const Progress& progress) {
    if (bounds.insert(progress.lower_bound).second && bounds.size() > 5) source.request_stop();
  };
  const Solution solution =
      solve(problem, {.threads = 2, .certificate = true, .stop = source.get_token(), .progress = watch});
  EXPECT_GT(Access::data(solution).outcome.statistics.shared_rounds, 0U);
  EXPECT_GE(Number(certified_bound(problem, certificate_of(solution))), solution.lower_bound());
  EXPECT_EQ(cost_of_labels(problem, solution), solution.cost());
}

// One helper comes while the work is under way, and the other never does.
TEST(Threads, ACrewRunsEachShareOnceWhoeverHelpsAndPassesFailuresOn) {
  std::mutex mutex;
  Crew crew(3);
  std::unique_lock lock(mutex);
  EXPECT_FALSE(crew.help(lock));
  const Team team = crew.lead();
  lock.unlock();
  std::future<bool> helper = std::async(std::launch::async, [&] {
    std::unique_lock own(mutex);
    return crew.help(own);
  });
  std::array<int, 3> runs{};
  int rounds = 0;
  for (std::atomic<bool> is_helped = false; !is_helped; ++rounds) {
    team.run([&, leader = std::this_thread::get_id()](Share share) {
      ++runs.at(share.index);
      if (std::this_thread::get_id() != leader) is_helped = true;
      std::this_thread::yield();
    });
  }
  EXPECT_EQ(runs, (std::array{rounds, rounds, rounds}));
  const auto fail = [](Share share) {
    if (share.index == 1) throw std::domain_error("from a share");
  };
  EXPECT_THROW(team.run(fail), std::domain_error);
  lock.lock();
  crew.dismiss();
  lock.unlock();
  EXPECT_TRUE(helper.get());
}

TEST(Threads, RunAllSharesAtOnceAndPassFailuresOn) {
  std::latch all_have_started(3);
  std::array<std::thread::id, 3> threads;
  run_on_threads(3, [&](Share share) {
    threads.at(share.index) = std::this_thread::get_id();
    all_have_started.arrive_and_wait();
  });
  EXPECT_EQ(threads[0], std::this_thread::get_id());
  EXPECT_EQ(std::set(threads.begin(), threads.end()).size(), 3U);
  const auto fail = [](Share share) {
    if (share.index == 1) throw std::domain_error("from a share");
  };
  EXPECT_THROW(run_on_threads(2, fail), std::domain_error);
}

TEST(Threads, TwoSolvesRunAtOnce) {
  const Problem problem = random_problem(3, Weights::kDecimal, 32, 0.5);
  const auto run = [&] { return solve(problem, {.threads = 2}); };
  std::future<Solution> other = std::async(std::launch::async, run);
  const Solution own = run();
  EXPECT_EQ(own.status(), Status::kOptimal);
  EXPECT_EQ(own.cost(), other.get().cost());
}

TEST(Threads, AStoppedRunKeepsItsSolutionAndCertifiesItsBound) {
  const Problem problem = hard_problem();
  for (const unsigned threads : {1U, 2U}) {
    std::stop_source source;
    const auto watch = [&](const Progress& progress) {
      EXPECT_LE(progress.lower_bound, progress.cost);
      if (progress.lower_bound > 0) source.request_stop();
    };
    const Solution solution = solve(
        problem, {.threads = threads, .certificate = true, .stop = source.get_token(), .progress = watch});
    EXPECT_EQ(solution.status(), Status::kFeasible);
    EXPECT_EQ(cost_of_labels(problem, solution), solution.cost());
    EXPECT_GT(solution.lower_bound(), 0);
    EXPECT_GE(Number(certified_bound(problem, certificate_of(solution))), solution.lower_bound());
  }
}

}  // namespace
}  // namespace cledit::detail
