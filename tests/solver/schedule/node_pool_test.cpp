// The pool of open nodes, without the scheduler around them.
#include "solver/schedule/node_pool.hpp"

#include <gmock/gmock.h>

#include "branching/incumbent/local_search.hpp"
#include "kernel/techniques/tuning.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

// A tree under the disjoint bound, which is far too large to be searched.
struct VastTree {
  explicit VastTree(unsigned threads, std::size_t searches = 100)
      : memory(searches * search_bytes(graph, Form::kMatrix)),
        pool(graph, settings_for(threads), {memory, 1 << 25}) {
    LocalSearch({incumbent}).advance(1'000'000, {});
    pool.adopt({{}, {std::make_shared<const Branch>(Branch{.proof = proof})}, kInfinite, {}, {}});
    run(take());
  }

  static SolveSettings settings_for(unsigned threads) {
    SolveSettings settings;
    settings.threads = threads;
    settings.fractional = false;
    return settings;
  }
  // A worker with a task, if there is one.
  std::unique_ptr<Subsolver> take() {
    std::unique_ptr<Subsolver> worker = pool.make_worker();
    if (!worker->has_task()) return nullptr;
    worker->take_task({.incumbent = incumbent, .fractional = false, .bulletin = &bulletin});
    return worker;
  }
  static void run(const std::unique_ptr<Subsolver>& worker) {
    ASSERT_TRUE(worker);
    worker->advance(100'000, {});
    worker->take_back();
  }

  const Graph graph = *instance_of(random_problem(1, Weights::kInteger, 40, 0.5)).graph;
  Incumbent incumbent{graph};
  ProofLog proof = ProofLog::recording();
  Bulletin bulletin;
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
    VastTree::run(tree.take());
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
      std::vector<std::unique_ptr<Subsolver>> out;
      while (std::unique_ptr<Subsolver> worker = tree.take()) out.push_back(std::move(worker));
      most_out = std::max(most_out, out.size());
      for (const std::unique_ptr<Subsolver>& worker : out) VastTree::run(worker);
    }
    EXPECT_EQ(most_out, room);
    tree.pool.finish();
    EXPECT_TRUE(tree.memory.has_room_for(tree.memory.capacity()));
    EXPECT_GE(checked_bound(tree.graph, tree.proof), tree.pool.bound());
  }
}

TEST(NodePool, CountsALentNodeAsOpen) {
  VastTree tree(2);
  VastTree::run(tree.take());
  const OpenNodes::Item lent = tree.pool.lend(kInfinite);
  ASSERT_TRUE(lent);
  NodePool::Endings endings;
  EXPECT_THAT(tree.pool.sketch(endings).branches, testing::Contains(lent));
  for (int slice = 0; slice < 20; ++slice) VastTree::run(tree.take());
  EXPECT_FALSE(tree.pool.is_exhausted());
  EXPECT_LE(tree.pool.bound(), lent->bound);
}

}  // namespace
}  // namespace cledit::detail
