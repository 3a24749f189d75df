// The pool of open nodes and the policy, without the scheduler around them.
#include "solver/schedule/node_pool.hpp"

#include <gmock/gmock.h>

#include "branching/incumbent/local_search.hpp"
#include "kernel/techniques/tuning.hpp"
#include "solver/schedule/policy.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

// A tree under the disjoint bound, which is far too large to be searched.
struct VastTree {
  explicit VastTree(unsigned threads, std::size_t searches = 100)
      : memory(searches * search_bytes(graph, Form::kMatrix)),
        pool(graph, {false, threads, 0, 1 << 24}, memory) {
    LocalSearch(incumbent, 0).advance(1'000'000, {});
    run(pool.start(nullptr, 0, proof));
  }

  void run(std::optional<NodePool::Slice> slice) {
    ASSERT_TRUE(slice);
    slice->run(100'000, {.incumbent = incumbent, .fractional = false}, {});
    pool.give_back(std::move(*slice));
  }

  const Graph graph = *instance_of(random_problem(1, Weights::kInteger, 40, 0.5)).graph;
  Incumbent incumbent{graph};
  ProofLog proof = ProofLog::recording();
  MemoryPool memory;
  NodePool pool;
};

std::vector<Weight> bounds_of_a_vast_tree(const std::string& best_first) {
  const Tuning tuning(
      {{"best-first", best_first}, {"work-before-best-first", "1e8"}, {"best-first-share", "16"}});
  const WithContext with({&tuning});
  VastTree tree(1);
  std::vector<Weight> bounds;
  for (int slice = 0; slice < 3000; ++slice) {
    tree.run(tree.pool.take());
    if (bounds.empty() || bounds.back() != tree.pool.bound()) bounds.push_back(tree.pool.bound());
  }
  EXPECT_GT(tree.pool.work_left(), 0);
  return bounds;
}

TEST(NodePool, KeepsRaisingTheBoundOfAVastTree) {
  const std::vector<Weight> depth_first = bounds_of_a_vast_tree("off");
  const std::vector<Weight> bounds = bounds_of_a_vast_tree("on");
  EXPECT_EQ(depth_first.size(), 1U);
  EXPECT_GT(bounds.size(), 5U);
  EXPECT_TRUE(std::is_sorted(bounds.begin(), bounds.end()));
  EXPECT_GT(bounds.back(), depth_first.back());
}

TEST(NodePool, StartsASearchForEachThreadAsFarAsTheMemoryGoes) {
  for (const std::size_t room : {2U, 3U}) {
    VastTree tree(3, room);
    std::size_t most_out = 0;
    for (int round = 0; round < 10; ++round) {
      std::vector<NodePool::Slice> out;
      while (std::optional<NodePool::Slice> slice = tree.pool.take()) out.push_back(std::move(*slice));
      most_out = std::max(most_out, out.size());
      for (NodePool::Slice& slice : out) tree.run(std::move(slice));
    }
    EXPECT_EQ(most_out, room);
    tree.pool.finish();
    EXPECT_TRUE(tree.memory.has_room_for(tree.memory.capacity()));
    EXPECT_GE(checked_bound(tree.graph, tree.proof), tree.pool.bound());
  }
}

TEST(NodePool, CountsALentNodeAsOpen) {
  VastTree tree(2);
  tree.run(tree.pool.take());
  const OpenNodes::Item lent = tree.pool.lend(kInfinite);
  ASSERT_TRUE(lent);
  NodePool::Endings endings;
  EXPECT_THAT(tree.pool.sketch(endings).branches, testing::Contains(lent));
  for (int slice = 0; slice < 20; ++slice) tree.run(tree.pool.take());
  EXPECT_TRUE(tree.pool.is_busy());
  EXPECT_LE(tree.pool.bound(), lent->bound);
}

// The share of the work that the local search gets, when the cost falls by `gain` in each of its tasks, and
// the gap stays the same.
double local_search_share(bool heuristic, Weight gain, Weight gap = 1000) {
  const Graph graph = *instance_of(hard_problem()).graph;
  SolveSettings settings;
  settings.heuristic = heuristic;
  Policy policy(graph, settings);
  EXPECT_TRUE(policy.is_local_search_due(false));
  Weight cost = 100'000'000;
  double own = 0;
  for (int task = 0; task < 5000; ++task) {
    const bool is_due = policy.is_local_search_due(true);
    const Work quota = policy.quota(is_due);
    is_due ? policy.count_local_search(quota, cost -= gain) : policy.count_proof(quota, cost, cost - gap);
    own += is_due ? static_cast<double>(quota) : 0;
  }
  EXPECT_EQ(policy.is_out_of_patience(), gain == 0 && !heuristic);
  return own / static_cast<double>(policy.work());
}

TEST(Policy, GivesTheLocalSearchLessWhileItGainsLittleOfTheGap) {
  EXPECT_GT(local_search_share(false, 100), 0.2);
  EXPECT_THAT(local_search_share(false, 0), testing::AllOf(testing::Gt(0.01), testing::Lt(0.06)));
  EXPECT_LT(local_search_share(false, 1, 10'000'000), 0.06);
  EXPECT_GT(local_search_share(true, 0), 0.9);
}

TEST(Policy, LeavesTheProofAShareHoweverMuchTheLocalSearchEarns) {
  const Tuning tuning(Tuning::Given{{"reward-per-arc", "1000000000"}});
  const WithContext tuned({&tuning});
  EXPECT_NEAR(local_search_share(false, 19'000), 8.0 / 9, 0.02);
}

}  // namespace
}  // namespace cledit::detail
