// The fractional packing and its regions, against brute force and the checker.
#include <memory>
#include <numeric>
#include <vector>

#include "benchmarks/families.hpp"
#include "branching/bounds/cycles/cycle_separation.hpp"
#include "branching/bounds/disjoint/disjoint_packing.hpp"
#include "branching/bounds/regions/regions.hpp"
#include "branching/bounds/screening.hpp"
#include "branching/bounds/stars/point_field.hpp"
#include "branching/bounds/stars/sparse_packing.hpp"
#include "branching/nodes/indecision.hpp"
#include "branching/team.hpp"
#include "branching/tree/region_round.hpp"
#include "branching/tree/search.hpp"
#include "kernel/instance/modularity.hpp"
#include "kernel/working/dense_graph.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

// A packing on a node of either form.
struct Climber {
  Climber(const Graph& graph, Form form, std::uint64_t seed)
      : incumbent(graph), node(make_node(form, incumbent)), packing(node->make_packing({}, seed)) {}

  const ExactBound& climb(const WarmStart& start, Weight target, bool at_root, int rounds) {
    packing.load(start, target, at_root, false);
    for (int round = 0; round < rounds && packing.improve(target) == FractionalPacking::Trend::kRising;)
      ++round;
    return packing.evaluate();
  }

  Incumbent incumbent;
  std::unique_ptr<Node> node;
  FractionalPacking packing;
};

Form any_form(Random& random) { return random.below(2) == 0 ? Form::kMatrix : Form::kLists; }

TEST(FractionalPacking, NeverExceedsTheOptimumFromAColdOrInheritedStart) {
  int beats_disjoint = 0;
  for_each_plain_graph({.count = 2000, .noise = 0.3}, [&](const Graph& graph, Random& random) {
    Climber climber(graph, any_form(random), random.next());
    WorkingGraph& working = climber.node->graph();
    WarmStart start;
    for (const bool at_root : {true, false}) {
      const Weight best = optimum(working) - working.paid();
      const ExactBound& exact = climber.climb(start, best + 1, at_root, 12);
      EXPECT_LE(exact.rounded(), best);
      if (at_root) {
        ProofLog proof = ProofLog::recording();
        proof.bound(exact.packing);
        EXPECT_EQ(checked_bound(graph, proof), exact.rounded());
        Meter meter;
        beats_disjoint += exact.rounded() > DisjointPacking().pack(DenseGraph(graph), meter).bound ? 1 : 0;
      }
      start = climber.packing.save();
      branch_at_random(working, random);
    }
  });
  EXPECT_GT(beats_disjoint, thinned(300));
}

TEST(FractionalPacking, StaysSoundWithCyclesThatAnEdgeCloses) {
  int detours = 0;
  for_each_plain_graph({.count = 2000, .least_size = 6, .noise = 0.3},
                       [&](const Graph& given, Random& random) {
                         std::vector<WeightedPair> pairs;
                         Weight unit = 0;
                         given.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
                           pairs.push_back({u, v, weight});
                           unit = std::gcd(unit, weight == kForbidden ? 0 : weight);
                         });
                         if (unit != 1) return;  // The checker would count in that.
                         const Graph graph(given.size(), pairs, 0);
                         Climber climber(graph, any_form(random), random.next());
                         const Weight best = optimum(graph);
                         const ExactBound& exact = climber.climb({}, best + 1, true, 12);
                         EXPECT_LE(exact.rounded(), best);
                         ProofLog proof = ProofLog::recording();
                         proof.bound(exact.packing);
                         EXPECT_EQ(checked_bound(graph, proof), exact.rounded());
                         for (std::size_t i = 0; i < exact.packing.conflicts.size(); ++i) {
                           const std::span<const Term> path = exact.packing.conflicts.terms(i);
                           detours += kind_of(path) == ConflictKind::kCycle &&
                                              graph.weight(path.front().vertex, path.back().vertex) > 0
                                          ? 1
                                          : 0;
                         }
                       });
  EXPECT_GT(detours, thinned(20));
}

// The ring of five leaves a gap of a half. The triple beside it is far heavier and as undecided, but its
// three solutions tie with the bound.
TEST(Indecision, PrefersThePlaceWhereTheGapLiesToATie) {
  const Graph graph(
      8,
      std::vector<WeightedPair>{
          {0, 1, 1}, {0, 4, 1}, {1, 2, 1}, {2, 3, 1}, {3, 4, 1}, {5, 6, 2}, {5, 7, -2}, {6, 7, 2}},
      -1);
  Climber climber(graph, Form::kMatrix, 0);
  ASSERT_EQ(climber.climb({}, 6, true, 100).rounded(), 5);
  const Ascent& ascent = climber.packing.ascent();
  ASSERT_NEAR(ascent.x(5, 6), 0.5, 0.3);
  const Indecision indecision(ascent, {0, 0, 2, 2, 4, 5, 5, 7});
  EXPECT_GT(indecision(3, 4), std::max(indecision(5, 6), indecision(6, 7)));
}

TEST(Screening, LeavesOutTheUnusedPairsAndCatchesUpOnThem) {
  RowStore rows(
      4, true, [](Vertex, Vertex) { return Weight{1}; }, 1 << 20);
  ConflictList<float> star;
  star.add(std::vector<Term>{{0, -1}, {1, 1}, {2, 1}, {3, 1}}, 0.25F);
  rows.add(star, 0, 1, {});
  std::vector<float> levels(rows.slot_count(), 0.5F);
  const std::size_t unused = rows.find_slot(1, 2);
  levels[unused] = -2;
  Row& row = rows.all()[0];
  row.live_cells = row.cells;
  Screening screening;
  screening.begin(rows, levels, 2, 1, {});
  EXPECT_EQ(row.live_cells, 6);
  screening.begin(rows, levels, 2, 100, {});
  ASSERT_EQ(row.live_cells, 5);
  EXPECT_EQ(slot_of(rows.cells(row).back()), unused);
  row.multiplier = 0.5F;
  screening.end(rows, 2, levels, {});
  for (std::size_t slot = 0; slot < levels.size(); ++slot)
    EXPECT_EQ(levels[slot], slot == unused ? -1.5F : 0.5F);
}

TEST(Screening, ClimbsAsHighAsFullPassesAndLeavesUnevenWeightsAlone) {
  // Gives the bound, and whether any pair was left out.
  const auto pack = [](const Graph& graph, const char* passes, unsigned threads) {
    const Tuning tuning(Tuning::Given{{"passes-per-screening", passes}});
    const WithContext tuned({&tuning});
    Incumbent incumbent(graph);
    SparsePacking packing({.incumbent = incumbent, .limits = {}}, {});
    while (packing.rounds() < 30 && !packing.stalled()) packing.advance(0, {threads, in_turn});
    packing.flush();
    const std::span<const Row> rows = packing.ascent().rows().all();
    return std::pair(packing.bound(), std::any_of(rows.begin(), rows.end(), [](const Row& row) {
                       return row.live_cells > 0 && row.live_cells < row.cells;
                     }));
  };
  const Graph graph = power_law_graph(300, 4);
  for (const unsigned threads : {1U, 2U}) {
    const auto [bound, screens] = pack(graph, "0", threads);
    EXPECT_TRUE(screens);
    EXPECT_GT(bound, 0);
    EXPECT_GE(100 * bound, 99 * pack(graph, "1000", threads).first);
  }
  std::vector<WeightedPair> pairs;
  graph.for_each_pair([&](Vertex u, Vertex v, Weight) { pairs.push_back({u, v, 1 + Weight{(u + v) % 7}}); });
  EXPECT_FALSE(pack(Graph(graph.size(), pairs, -1), "0", 1).second);
}

TEST(FractionalPacking, ReachesTheSameBoundWhereverItsRoundsPause) {
  for_each_plain_graph({.count = 100, .least_size = 8, .most_size = 20, .noise = 0.3}, [](const Graph& graph,
                                                                                          Random& random) {
    const Form form = any_form(random);
    const auto bound_with = [&](Work quota, unsigned later_threads) {
      Climber climber(graph, form, 0);
      climber.packing.load({}, climber.incumbent.cost() + 1, true, false);
      for (int round = 0; round < 5; ++round) {
        Team team{2, in_turn};
        while (climber.packing.improve(kMaxTotalWeight, team, quota) == FractionalPacking::Trend::kInRound)
          team.size = later_threads;
      }
      return climber.packing.evaluate().scaled;
    };
    EXPECT_TRUE(bound_with(1, 1 + random.below(3)) == bound_with(kNoQuota, 2));
  });
}

TEST(FractionalPacking, ClimbsAsHighInShares) {
  for (const Form form : {Form::kMatrix, Form::kLists}) {
    const Problem problem = form == Form::kMatrix ? random_problem(1, Weights::kInteger, 50, 0.3)
                                                  : random_sparse_problem(2, Weights::kDecimal, 300);
    std::vector<double> bounds;
    for (unsigned size = 1; size <= kLargestTeam; ++size) {
      Climber climber(*instance_of(problem).graph, form, 0);
      climber.packing.load({}, form == Form::kMatrix ? 2000 : 20'000, true, false);
      for (int round = 0; round < 60; ++round) climber.packing.improve(kMaxTotalWeight, {size, in_turn});
      bounds.push_back(static_cast<double>(climber.packing.evaluate().rounded()));
      EXPECT_NEAR(bounds.back(), bounds.front(), 0.01 * bounds.front()) << size;
    }
    EXPECT_GT(bounds.front(), 0);
  }
}

TEST(PointField, IsTheProductOfThePointAsAMatrixAndAsLists) {
  for_each_plain_graph({.count = 200, .least_size = 3, .noise = 0.3}, [](const Graph& graph, Random& random) {
    Climber climber(graph, Form::kMatrix, random.next());
    climber.climb({}, optimum(graph) + 1, true, 3);
    const Ascent& ascent = climber.packing.ascent();
    const Tuning tuning(Tuning::Given{{"cells-per-link", random.below(2) == 0 ? "0" : "1000"}});
    const WithContext tuned({&tuning});
    PointField field;
    field.load(ascent, graph.size(), singletons(graph.size()));
    for (int vector = 0; vector < 2; ++vector) {
      field.clear();
      std::vector<double> product(graph.size());
      for (const int by : {-1, 1, 1}) {
        const Vertex changed = random.below(graph.size());
        field.add(field.place_of(changed), by);
        for (Vertex v = 0; v < graph.size(); ++v)
          product[v] += by * (v == changed ? 1.0 : ascent.x(v, changed)) * PointField::kOne;
      }
      constexpr double kRounding = 15;
      EXPECT_NEAR(std::min(field.least().value, 0),
                  std::min(*std::min_element(product.begin(), product.end()), 0.0), kRounding);
      EXPECT_NEAR(product[field.vertex_at(field.greatest().place)], field.greatest().value, kRounding);
      for (Vertex v = 0; v < graph.size(); ++v)
        EXPECT_NEAR(field.value(field.place_of(v)), product[v], kRounding);
    }
  });
}

Instance light_instance() {
  Instance network;
  network.graph = std::make_shared<const Graph>(power_law_graph(110, 4));
  return modularity_instance(network, Decimal::of(1));
}

TEST(FractionalPacking, KeepsRisingWhenStarsJoinCyclesOnLightNonEdges) {
  const Instance instance = light_instance();
  const Weight target = cost_of(*instance.graph, singletons(110));
  Climber climber(*instance.graph, Form::kMatrix, 0);
  climber.climb({}, target, true, 20);
  ASSERT_TRUE(climber.packing.escalate());
  for (int round = 0; round < 40; ++round) climber.packing.improve(target);
  // It reaches about 138,000. Steps that overshoot leave it below 110,000.
  EXPECT_GT(climber.packing.evaluate().rounded(), 125'000);
}

// A family that finds nothing, and has so many ways to try harder.
class Behind : public Separation {
 public:
  explicit Behind(int& ways) : ways_(ways) {}

  Technique technique() const override { return Technique::kCycles; }
  bool try_harder() override { return ways_-- > 0; }
  Work separate(Ascent& /*ascent*/, const Search& /*round*/) override { return 0; }

 private:
  int& ways_;
};

TEST(FractionalPacking, DoesNotStallAtARootWhileAFamilyCanTryHarder) {
  const Instance instance = light_instance();
  const DenseGraph graph(*instance.graph);
  for (const bool at_root : {true, false}) {
    int ways = 3;
    Separations separations;
    separations.push_back(std::make_unique<Behind>(ways));
    FractionalPacking packing(graph, true, std::move(separations), pacing_for_cycles(), {}, 0);
    packing.load({}, 200'000, at_root, false);
    while (packing.improve(200'000) != FractionalPacking::Trend::kStalled) continue;
    EXPECT_EQ(ways, at_root ? -1 : 3);
  }
}

// A family that throws the multipliers away in its first rounds after it has joined.
class Ruinous : public Separation {
 public:
  Ruinous(const WorkingGraph& graph, int ruined_rounds, int& rounds)
      : graph_(graph), ruined_rounds_(ruined_rounds), rounds_(rounds) {}

  Technique technique() const override { return Technique::kStars; }
  bool escalate() override { return std::exchange(waits_, false); }
  Work separate(Ascent& ascent, const Search& /*round*/) override {
    if (!waits_ && ++rounds_ <= ruined_rounds_) ascent.load(graph_.edges(), {{}, {}, 1}, 200'000);
    return 0;
  }

 private:
  const WorkingGraph& graph_;
  int ruined_rounds_;
  int& rounds_;
  bool waits_ = true;
};

// Returns for how many of 30 rounds the family stayed.
int expect_recovery(int ruined_rounds) {
  const Instance instance = light_instance();
  const DenseGraph graph(*instance.graph);
  const Weight target = 150'000;
  int rounds = 0;
  Separations separations;
  separations.push_back(std::make_unique<CyclesBySource>(graph, *instance.graph));
  separations.push_back(std::make_unique<Ruinous>(graph, ruined_rounds, rounds));
  FractionalPacking packing(graph, true, std::move(separations), pacing_for_cycles(), {}, 0);
  packing.load({}, target, true, false);
  while (packing.improve(target) != FractionalPacking::Trend::kStalled) continue;
  const double before = packing.estimate();
  EXPECT_TRUE(packing.escalate());
  for (int round = 0; round < 30; ++round) {
    const bool is_stalled = packing.improve(target) == FractionalPacking::Trend::kStalled;
    EXPECT_FALSE(is_stalled && packing.estimate() < 0.9 * before);
  }
  EXPECT_GT(static_cast<double>(packing.evaluate().rounded()), 0.99 * before);
  return rounds;
}

TEST(FractionalPacking, RecoversFromAFallAndDropsAFamilyThatKeepsCausingOne) {
  EXPECT_EQ(expect_recovery(3), 30);
  EXPECT_LT(expect_recovery(1000), 15);
}

void expect_forced(const Graph& graph, const Fixings& fixings, Weight target) {
  const auto expect_dear = [&](const Fixings& opposite) {
    DenseGraph against(graph);
    against.fix(opposite);
    EXPECT_GE(optimum(against), target);
  };
  for (const Pair& pair : fixings.together) expect_dear({{}, {pair}});
  for (const Pair& pair : fixings.apart) expect_dear({{pair}, {}});
}

TEST(FractionalPacking, FixesOnlyWhatAllCheaperSolutionsAgreeOn) {
  std::size_t fixed = 0;
  for_each_plain_graph(
      {.count = 1000, .most_size = 8, .noise = 0.3}, [&](const Graph& graph, Random& random) {
        const Weight target = optimum(graph) + 1 + random.below(2);
        Climber climber(graph, any_form(random), random.next());
        const ExactBound& exact = climber.climb({}, target, true, 8);
        const Fixings fixings =
            find_fixings(climber.node->graph(), climber.packing.ascent().rows(), exact, target);
        expect_forced(graph, fixings, target);
        fixed += fixings.size();
      });
  EXPECT_GT(fixed, thinned(2000U));
}

// The region is the whole graph, and its allowance is too small for a proof.
TEST(Regions, TheLastGetsOvertimeOnlyWhileItHoldsMostOfTheGap) {
  const Graph graph = dense_graph(30, 0.4);
  Climber climber(graph, Form::kMatrix, 0);
  ASSERT_TRUE(Search::start_inner({climber.incumbent}, Form::kMatrix, {}, true)->advance(1'000'000'000, {}) >
              0);
  const Weight best = climber.incumbent.cost();
  const ExactBound& exact = climber.climb({}, best, true, 0);
  const Tuning tuning(Tuning::Given{{"region-overtime", "100"}});
  const WithContext tuned({&tuning});
  int news = 0;
  const auto bound_towards = [&](Weight target) {
    Random random(0);
    SearchStatistics statistics;
    RegionRound round(climber.node->graph(), climber.packing.ascent(), exact, {singletons(graph.size())},
                      climber.incumbent.clustering(), target, 50'000);
    while (!round.is_over()) {
      round.advance(10'000, {}, {{}, true, Form::kMatrix, true, random, {}, Search::start_inner}, statistics);
      if (!round.take_news()) continue;
      EXPECT_EQ(cost_of(graph, round.patched()), best);
      ++news;
    }
    return round.bound().rounded();
  };
  EXPECT_EQ(bound_towards(best), best);
  EXPECT_LT(bound_towards(3 * best), best);
  EXPECT_EQ(news, 1);
}

// A packing that has hardly begun leaves the regions most to do.
TEST(Regions, RaiseTheBoundSoundlyWhateverTheSets) {
  int raised = 0;
  std::size_t fixed = 0;
  for_each_plain_graph(
      {.count = 1200, .least_size = 6, .noise = 0.4}, [&](const Graph& graph, Random& random) {
        if (graph.size() < 3) return;
        const Weight target = optimum(graph) + 1;
        Climber climber(graph, any_form(random), random.next());
        const ExactBound& exact = climber.climb({}, target, true, static_cast<int>(random.below(3)));
        std::vector<Region> sets(1 + random.below(3));
        for (Region& set : sets) {
          for (Vertex v = 0; v < graph.size(); ++v) {
            if (random.below(3) != 0 || v + 1 == graph.size()) set.push_back(v);
          }
        }
        ProofLog proof = ProofLog::recording();
        SearchStatistics statistics;
        RegionRound round(climber.node->graph(), climber.packing.ascent(), exact, sets,
                          singletons(graph.size()), target, 10'000'000);
        while (!round.is_over() && !round.has_failed())
          round.advance(1'000'000, {}, {{}, true, Form::kMatrix, true, random, proof, Search::start_inner},
                        statistics);
        if (round.has_failed()) return;
        const Weight bound = round.bound().rounded();
        EXPECT_LT(bound, target);
        raised += bound > exact.rounded() ? 1 : 0;
        const Fixings fixings = round.fixings(target);
        expect_forced(graph, fixings, target);
        fixed += fixings.size();
        round.log(proof);
        proof.fix_named(target, fixings);
        EXPECT_GE(checked_bound(graph, proof), bound);
        EXPECT_LT(checked_bound(graph, proof), target);
      });
  EXPECT_GT(raised, thinned(300));
  EXPECT_GT(fixed, thinned(300U));
}

}  // namespace
}  // namespace cledit::detail
