// Checkpoints and other ranks, within one process.
#include <gmock/gmock.h>

#include <sstream>

#include "solver/api/access.hpp"
#include "solver/schedule/agenda.hpp"
#include "solver/schedule/state_format.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"
#include "tests/support/long_run.hpp"

namespace cledit::detail {
namespace {

Number certified(const Problem& problem, const Solution& solution) {
  return Access::number(instance_of(problem).value(certified_bound(problem, certificate_of(solution))));
}

// Side by side, with nothing between them.
Problem copies(Weights weights, std::size_t count, std::size_t size, double noise) {
  std::vector<cledit::WeightedPair> pairs;
  for (std::size_t copy = 0; copy < count; ++copy) {
    const Problem one = random_problem(copy, weights, size, noise);
    for (std::size_t u = 0; u < size; ++u) {
      for (std::size_t v = 0; v < u; ++v)
        pairs.push_back({copy * size + u, copy * size + v, one.weight(u, v)});
    }
  }
  return Problem(count * size, pairs);
}

// Each run is cut off after a few checkpoints, and the next goes on from one of them, on other threads and
// ranks.
int solve_in_stretches(const Problem& problem, Options options, Random& random) {
  const Number optimum = solve(problem, {.threads = 1}).cost();
  options.certificate = true;
  std::string checkpoint;
  Number bound = 0;
  for (int runs = 1;; ++runs) {
    std::istringstream before(checkpoint);
    std::stop_source source;
    options.stop = source.get_token();
    options.threads = 1 + random.below(2);
    const Ranks ranks(random.below(3));
    const bool is_killed = random.below(2) == 0;
    auto save = [&, left = 2 + random.below(4 * static_cast<std::size_t>(runs))](
                    const LongRun::Writer& write) mutable {
      if (left == 0 && is_killed) return;
      std::ostringstream out;
      write(out);
      checkpoint = out.str();
      if (left > 0 && --left == 0) source.request_stop();
    };
    const Solution solution = solve_long(
        problem, options, {checkpoint.empty() ? nullptr : &before, save, 0, {}, ranks.couriers}, {});
    EXPECT_GE(certified(problem, solution), solution.lower_bound());
    EXPECT_LE(solution.lower_bound(), optimum);
    EXPECT_GE(solution.lower_bound(), bound);
    if (!is_killed) bound = solution.lower_bound();
    if (solution.status() == Status::kFeasible) continue;
    EXPECT_EQ(solution.cost(), optimum);
    return runs;
  }
}

TEST(Checkpoint, ResumesToTheSameOptimumAndOneCertificate) {
  int runs = 0;
  for (const auto& [size, bound] :
       {std::pair(std::size_t{20}, Bound::kDisjoint), {30 + thinned(4U), Bound::kFractional}}) {
    for_each_problem({.count = 7, .least_size = size, .most_size = size, .noise = 0.5},
                     [&, bound = bound](const Problem& problem, Random& random) {
                       runs += solve_in_stretches(problem, {.bound = bound}, random);
                     });
  }
  EXPECT_GT(runs, 40);
}

TEST(Checkpoint, KeepsSemidefiniteVectorsComponentsListsAndPrices) {
  Random random(0);
  EXPECT_GT(solve_in_stretches(branching_problem(), {}, random), 2);
  EXPECT_GT(solve_in_stretches(copies(Weights::kInteger, 6, 24, 0.5), {}, random), 2);
  EXPECT_GT(solve_in_stretches(random_sparse_problem(1, Weights::kDecimal, 300), {}, random), 1);
  std::vector<cledit::WeightedPair> edges(900);
  for (cledit::WeightedPair& edge : edges) edge = {random.below(400), random.below(400)};
  EXPECT_GT(solve_in_stretches(Problem(400, edges), {}, random), 1);
  EXPECT_GT(solve_in_stretches(Problem(400, edges), {.tune = {{"prices-head-start", "0"}}}, random), 1);
}

TEST(Checkpoint, KeepsLimitsOnClusters) {
  Random random(0);
  const Problem dense = random_problem(1, Weights::kInteger, 24, 0.5).with_constraints({{0, 1}}, {});
  for (const Problem& problem : {dense.with_cluster_count(2, 2), dense.with_max_cluster_size(4),
                                 random_sparse_problem(1, Weights::kInteger, 200).with_cluster_count(0, 2)})
    EXPECT_GT(solve_in_stretches(problem, {}, random), 1);
}

TEST(Checkpoint, TheLastHoldsTheBoundThatIsReported) {
  const Problem problem = branching_problem();
  for (int saves = 8; saves < 40; saves += 3) {
    std::stop_source source;
    std::stringstream checkpoint;
    const auto save = [&, left = saves](const LongRun::Writer& write) mutable {
      if (--left == 0) source.request_stop();
      checkpoint.str("");
      write(checkpoint);
    };
    const Options options{.threads = 1, .stop = source.get_token()};
    const Number reported = solve_long(problem, options, {nullptr, save, 0, {}, {}}, {}).lower_bound();
    EXPECT_EQ(solve_long(problem, options, {&checkpoint, {}, 0, {}, {}}, {}).lower_bound(), reported)
        << saves;
  }
}

TEST(Checkpoint, DropsHintsOfAnotherLayoutAndNothingElse) {
  ComponentState state{{0, 0, 2}, 70, 60, {}};
  Branch branch{.stage = Branch::Stage::kInner, .bound = 5};
  branch.changes.paid = 3;
  branch.start.point.push_back({0, 1, 0.5F});
  state.frontier.branches.push_back(std::make_shared<const Branch>(branch));
  for (const bool has_own_hints : {true, false}) {
    std::stringstream bytes;
    Packer out(bytes);
    pack(out, state);
    Unpacker in(bytes);
    const auto read = unpack<ComponentState>(in, {}, {2, has_own_hints});
    EXPECT_EQ(read.best, state.best);
    ASSERT_EQ(read.frontier.branches.size(), 1U);
    EXPECT_EQ(read.frontier.branches[0]->bound, 5);
    EXPECT_EQ(read.frontier.branches[0]->changes.paid, 3);
    EXPECT_EQ(read.frontier.branches[0]->start.point.size(), has_own_hints ? 1U : 0U);
  }
}

// One thread plays both parts, and gives the rank whatever it can take, so nothing depends on who wakes
// first.
void expect_to_share(const Problem& problem, std::atomic<int> Ranks::*kind) {
  Ranks ranks(1);
  const Graph& graph = *instance_of(problem).graph;
  SolveSettings settings;
  settings.long_run.ranks = ranks.couriers;
  Rank rank(ranks.couriers[0], settings);
  const ProofLog proof = ProofLog::recording();
  const Clusters parts(components(graph));
  Agenda agenda(graph, parts, singletons(graph.size()), 0, settings, proof);
  for (int turn = 0; !agenda.is_empty(); ++turn) {
    if (std::optional<RegionBoard::Notice> notice = agenda.board().take())
      notice->result.set_value(rank.run(notice->task, 0, proof));
    std::optional<Agenda::Job> job =
        turn % 2 == 0 ? agenda.next_job(Subsolvers::Offer::kAnyWork) : agenda.next_remote_task(rank, true);
    if (!job) continue;
    job->component().run(job->task, {});
    job->component().give_back(std::move(job->task));
    agenda.settle(*job->entry);
  }
  const ComponentResults results = agenda.finish();
  EXPECT_EQ(checked_bound(graph, proof), plain_cost(graph, results.clustering));
  EXPECT_GE(ranks.*kind, 2);
}

TEST(Ranks, ShareSubtrees) { expect_to_share(branching_problem(), &Ranks::remote_tasks); }

TEST(Ranks, ShareComponents) { expect_to_share(copies(Weights::kUnit, 8, 28, 0.5), &Ranks::remote_tasks); }

// One region is taken after each slice, so the slices have to be shorter than the round.
TEST(Ranks, ShareRegions) {
  const Tuning tuning(Tuning::Given{{"longest-task", "1000000"}});
  const WithContext tuned({&tuning});
  expect_to_share(problem_with_regions(), &Ranks::regions);
}

TEST(Ranks, SearchForSolutionsUnderTheHeuristicAndReportFailures) {
  const Ranks ranks(1);
  std::stop_source source;
  const auto watch = [&](const Progress&) {
    if (ranks.remote_tasks > 1) source.request_stop();
  };
  const Problem problem = hard_problem();
  const Solution solution = solve_long(problem,
                                       {.threads = 1,
                                        .heuristic = true,
                                        .stop = source.get_token(),
                                        .tune = {{"heuristic-remote-task-factor", "2"}}},
                                       {.ranks = ranks.couriers}, watch);
  EXPECT_EQ(cost_of_labels(problem, solution), solution.cost());

  const Courier garbling = [&](const std::string& request, const Stop& stop) {
    return ranks.couriers[0](request.substr(0, 20), stop);
  };
  EXPECT_THAT([&] { solve_long(problem, {.threads = 1}, {.ranks = {garbling}}, {}); },
              testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("another rank has failed")));
}

}  // namespace
}  // namespace cledit::detail
