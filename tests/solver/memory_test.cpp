// What a solve keeps when memory runs out, and what a sweep holds.
#include <gmock/gmock.h>

#include "solver/api/access.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"
#include "tests/support/long_run.hpp"
#include "tests/support/memory_cap.hpp"

namespace cledit::detail {
namespace {

TEST(Memory, ACheckpointThatLacksItCostsNothingElse) {
  const Problem problem = branching_problem();
  std::vector<std::string> causes;
  const Solution solution =
      solve_long(problem, {.threads = 1, .certificate = true},
                 {.save = [](const LongRun::Writer&) { throw std::bad_alloc(); },
                  .save_failed = [&](const char* cause) { causes.emplace_back(cause); }},
                 {});
  EXPECT_EQ(solution.status(), Status::kOptimal);
  EXPECT_EQ(Number(certified_bound(problem, certificate_of(solution))), solution.cost());
  EXPECT_THAT(causes, testing::AllOf(testing::SizeIs(testing::Gt(1U)), testing::Each("out of memory")));
}

// The caps rise until one is enough. Each run either ends with a checkpoint or says that it has none.
TEST(Memory, RunningOutAnywhereKeepsTheSolutionAndTheBound) {
  const Problem problem = random_problem(2, Weights::kInteger, 34, 0.5);
  const Number optimum = solve(problem, {.threads = 1}).cost();
  int kept = 0;
  bool is_enough = false;
  for (std::ptrdiff_t bytes = 100'000; !is_enough; bytes += bytes / 16) {
    const bool certifies = bytes % 2 == 0;
    Progress shown{Number::infinity(), 0};
    std::optional<bool> has_checkpoint;
    const auto save = [&](const LongRun::Writer& write) {
      std::ostream nowhere(nullptr);
      write(nowhere);
      has_checkpoint = true;
    };
    std::optional<MemoryCap> cap(bytes);
    const Solution solution = solve_long(problem, {.threads = 1, .certificate = certifies},
                                         {nullptr, save, 1e9, [&](const char*) { has_checkpoint = false; }},
                                         [&](const Progress& now) { shown = now; });
    cap.reset();
    const Outcome& outcome = Access::data(solution).outcome;
    EXPECT_LE(solution.cost(), shown.cost) << bytes;
    EXPECT_LE(solution.lower_bound(), optimum) << bytes;
    EXPECT_TRUE(has_checkpoint.has_value() && !(*has_checkpoint && outcome.out_of_memory)) << bytes;
    if (certifies && outcome.proof.lost_by() == 0) {
      EXPECT_GE(Number(certified_bound(problem, certificate_of(solution))), solution.lower_bound()) << bytes;
    }
    kept += outcome.out_of_memory && solution.cost() == optimum && solution.lower_bound() > 0 ? 1 : 0;
    is_enough = has_checkpoint.value_or(true);
  }
  EXPECT_GT(kept, 5);
}

TEST(Memory, ASweepHoldsOneProblemAndMakesNoneAfterTheStop) {
  std::stop_source source;
  std::vector<std::size_t> made;
  std::vector<std::ptrdiff_t> peaks;
  const auto make_problem = [&](std::size_t index) {
    made.push_back(index);
    return random_problem(1, Weights::kDecimal, 200, 0.01);
  };
  const auto visit = [&](std::size_t index, const Solution&) {
    peaks.push_back(MemoryCap::peak());
    if (index == 9) source.request_stop();
  };
  const MemoryCap cap(PTRDIFF_MAX);
  EXPECT_EQ(sweep(99, make_problem, visit, {.threads = 1, .stop = source.get_token()}), 10U);
  EXPECT_EQ(made.size(), 10U);
  EXPECT_LT(peaks.back(), peaks.front() + peaks.front() / 10);
}

}  // namespace
}  // namespace cledit::detail
