// A long run outside the tests: cledit-stress [COUNT [FIRST_SEED]] solves random problems in all kinds of
// weight, dense ones of 10 to 40 vertices and sparse ones of 20 to 200, on one thread and on two, and checks
// each certificate.
#include <algorithm>
#include <iostream>

#include "kernel/support/random.hpp"
#include "solver/api/access.hpp"
#include "tests/support/certify.hpp"

namespace {

using namespace cledit;
using namespace cledit::detail;

// A few sparse problems are hard, and then test the certificate of a stopped run.
constexpr double kSecondsEach = 0.3;

struct Tally {
  std::uint64_t stopped = 0;
  std::uint64_t infeasible = 0;
  std::uint64_t branched = 0;
  std::uint64_t nodes = 0;
  std::uint64_t regions = 0;
};

// Throws if anything is wrong. solve() itself has the edits checked.
void check(const Problem& problem, std::uint64_t seed, Tally& tally) {
  Number cost = Number::infinity();
  Decimal bound;
  for (const unsigned threads : {1U, 2U}) {
    const Solution solution =
        solve(problem, {.time_limit = kSecondsEach, .threads = threads, .seed = seed, .certificate = true});
    const Decimal certified = instance_of(problem).value(certified_bound(problem, certificate_of(solution)));
    if (certified < Access::decimal(solution.lower_bound()))
      throw std::logic_error("the proof does not meet the bound");
    cost = std::min(cost, solution.cost());
    bound = std::max(bound, certified);
    if (bound > Access::decimal(cost)) throw std::logic_error("a certified bound exceeds a cost");
    tally.stopped += solution.status() == Status::kFeasible ? 1U : 0U;
    const std::uint64_t nodes = Access::data(solution).outcome.standing.nodes;
    tally.infeasible += solution.status() == Status::kInfeasible ? 1U : 0U;
    tally.branched += nodes > 2 ? 1 : 0;
    tally.nodes += nodes;
    tally.regions += Access::data(solution).outcome.statistics.root.regions;
  }
}

}  // namespace

int main(int argc, char** argv) {
  const std::uint64_t count = argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 100'000;
  const std::uint64_t first = argc > 2 ? std::strtoull(argv[2], nullptr, 10) : 0;
  Tally tally;
  std::uint64_t failures = 0;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const Weights weights = kAllWeights[seed % kAllWeights.size()];
    const Problem problem = seed % 2 == 0 ? random_problem(seed, weights, 10 + mix(seed) % 31)
                                          : random_sparse_problem(seed, weights, 20 + mix(seed) % 181);
    try {
      check(problem, seed, tally);
    } catch (const std::exception& error) {
      ++failures;
      std::cout << "seed " << seed << ": " << error.what() << '\n' << describe(problem) << std::flush;
    }
  }
  std::cout << count << " problems, " << failures << " failures. Of the " << 2 * count << " solves, "
            << tally.infeasible << " had no solution, " << tally.stopped << " were stopped, and "
            << tally.branched << " took over two nodes; " << tally.nodes << " nodes and " << tally.regions
            << " regions in all.\n";
  return failures == 0 && count > 0 ? 0 : 1;
}
