// Prices, against brute force and the checker.
#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <span>
#include <sstream>
#include <string>
#include <vector>

#include "branching/bounds/prices/price_bound.hpp"
#include "branching/tree/search.hpp"
#include "kernel/contraction.hpp"
#include "kernel/twin_rule.hpp"
#include "solver/api/access.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/certify.hpp"

namespace cledit::detail {
namespace {

// Sparse enough for prices. Some weights are 0, heavy or forbidden, and some vertices are twins.
Graph priced_graph(Random& random, Vertex size) {
  const std::array<Weight, 6> oddities{0, 2, -2, -1000, 1000, kForbidden};
  const std::size_t kinds = random.below(3) * 3;
  // With edges of many units, an odd cycle is a gap that rounding up does not close.
  const Weight edge = random.below(2) == 0 ? 1 : 9;
  const Weight missing = kinds == 0 && edge == 1 ? -1 : -edge * (1 + Weight{random.below(3)}) - 1;
  std::vector<WeightedPair> pairs;
  for (Vertex u = 0; u < size; ++u) {
    for (Vertex v = u + 1; v < size; ++v) {
      if (random.below(size) < 4)
        pairs.push_back({u, v, kinds > 0 && random.below(4) == 0 ? oddities[random.below(kinds)] : edge});
    }
  }
  const Graph graph(size, pairs, missing);
  return graph.divided_by(graph.common_divisor());
}

bool is_underpriced(const Graph& graph, const Prices& prices, unsigned set) {
  Wide excess = 0;
  std::size_t size = 0;
  for (Vertex i = 0; i < graph.size(); ++i) {
    if ((set >> i & 1U) == 0) continue;
    size += graph.members(prices.order[i]);
    excess -= prices.of_vertices[i];
    for (Vertex j = 0; j < i; ++j)
      excess +=
          (set >> j & 1U) == 0 ? 0 : Wide{graph.weight(prices.order[i], prices.order[j])} << prices.shift;
  }
  for (std::size_t i = 0; i < prices.tolls.size(); ++i) {
    const std::span<const Vertex> odd = prices.odd_sets[i];
    excess -= prices.tolls[i] *
              (std::count_if(odd.begin(), odd.end(), [set](Vertex v) { return (set >> v & 1U) != 0; }) / 2);
  }
  return excess > 0 && size <= graph.cluster_limits().largest;
}

bool are_valid(const Graph& graph, const Prices& prices) {
  for (unsigned set = 1; set < 1U << graph.size(); ++set) {
    if (is_underpriced(graph, prices, set)) return false;
  }
  return true;
}

// One pair is merged by a branch, so that a vertex has two members.
TEST(Prices, UnderALimitOnSizeAreValidByBruteForceAndByTheChecker) {
  unsigned tight = 0;
  unsigned refused = 0;
  for (std::uint64_t seed = 0; seed < thinned(1500U); ++seed) {
    Random random(seed);
    const Vertex size = 8 + random.below(4);
    Graph input = seed % 2 == 0 ? priced_graph(random, size)
                                : *instance_of(random_problem(seed, Weights::kUnit, size, 0.25)).graph;
    input.limit_clusters({.largest = 2 + random.below(4)});
    if (input.weight(size - 2, size - 1) == kForbidden) continue;
    Clustering groups = singletons(size);
    groups.back() = size - 2;
    const auto [graph, paid] = contract(input, Clusters(groups));
    if (!fits_prices(graph)) continue;
    const Weight best = optimum(graph);
    PriceBound bound(graph, {}, true, {}, seed);
    for (int round = 0; round < 30 && !bound.stalled(); ++round) bound.improve(best, kNoQuota, {});
    if (bound.bound() == 0) continue;
    ASSERT_TRUE(are_valid(graph, bound.best()) && bound.bound() <= best) << seed;
    tight += bound.bound() == best ? 1U : 0U;

    const auto check = [&](const Prices& prices) {
      ProofLog proof = ProofLog::recording();
      proof.step("branch", {{size - 2, size - 1}});
      proof.prices(prices);
      proof.step("end");
      return checked_bound(input, proof);
    };
    ASSERT_NO_THROW(check(bound.best())) << seed;
    Prices lowered = bound.best();
    lowered.of_vertices[random.below(graph.size())] /= 1 + random.below(4);
    if (are_valid(graph, lowered)) continue;
    ++refused;
    ASSERT_ANY_THROW(check(lowered)) << seed;
  }
  EXPECT_GT(tight, thinned(500U));
  EXPECT_GT(refused, thinned(200U));
}

// The twins are merged first, so that vertices have bulk. The checker has to agree with brute force on prices
// that are lowered at random too.
TEST(Prices, AreValidByBruteForceAndByTheChecker) {
  int tight = 0;
  int with_tolls = 0;
  int refused = 0;
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    Random random(seed);
    const auto input = std::make_shared<const Graph>(priced_graph(random, 7 + random.below(4)));
    const auto reduce = [&] {
      Reduction reduction(input, ProofLog::recording());
      merge_twins(reduction);
      return reduction;
    };
    const Reduction reduction = reduce();
    const Graph& graph = reduction.graph();
    const Weight best = optimum(graph);
    PriceBound bound(graph, {}, true, {}, seed);
    bound.add_solution(singletons(graph.size()));
    while (!bound.stalled() && bound.bound() < best) bound.improve(best, random.below(300), {});
    ASSERT_LE(bound.bound(), best) << seed;
    if (bound.bound() == 0) continue;
    tight += bound.bound() == best ? 1 : 0;
    with_tolls += bound.best().tolls.empty() ? 0 : 1;
    ASSERT_TRUE(are_valid(graph, bound.best())) << seed;
    for (int trial = 0; trial < 4; ++trial) {
      Prices prices = bound.best();
      Weight& price = prices.of_vertices[random.below(graph.size())];
      price -= trial == 0 ? 0 : price >> random.below(12);
      Reduction again = reduce();
      again.proof().prices(prices);
      if (are_valid(graph, prices)) {
        ASSERT_GE(checked_bound(*input, again.proof()), reduction.paid() + bound.bound()) << seed;
      } else {
        ASSERT_THROW(checked_bound(*input, again.proof()), verify::Rejection) << seed;
        ++refused;
      }
    }
  }
  EXPECT_GT(tight, 350);
  EXPECT_GT(refused, 300);
  EXPECT_GT(with_tolls, 10);
}

// The checker may refuse lowered prices that are still valid, since it knows the core only by its charges.
TEST(Prices, WithAPackedCoreAreValidByBruteForceAndByTheChecker) {
  const Tuning tuning({{"least-gram-graph", "2"}, {"semidefinite-per-width", "1000"}, {"root-window", "2"}});
  const WithContext tuned({&tuning});
  int tight = 0;
  int refused = 0;
  int with_vectors = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const Graph graph = priced_graph(random, 7 + random.below(4));
    const Weight best = optimum(graph);
    PriceBound bound(graph, {}, true, {}, seed);
    std::unique_ptr<CorePacking> core;
    for (Vertex sizes = 1 + random.below(3); sizes > 0; --sizes) {
      core = bound.start_core(1 + random.below(graph.size()), singletons(graph.size()), core.get());
      for (Vertex step = random.below(250); step > 0; --step) core->advance(1, {});
      bound.set_core(*core);
    }
    while (!bound.stalled() && bound.bound() < best) bound.improve(best, random.below(300), {});
    ASSERT_LE(bound.bound(), best) << seed;
    if (bound.bound() == 0) continue;
    tight += bound.bound() == best ? 1 : 0;
    Prices prices = bound.best();
    ASSERT_TRUE(are_valid(graph, prices)) << seed;
    const auto check = [&] {
      ProofLog proof = ProofLog::recording();
      proof.prices(prices);
      return checked_bound(graph, proof);
    };
    ASSERT_EQ(check(), bound.bound()) << seed;
    with_vectors += prices.core_packing->semidefinite.vertices.empty() ? 0 : 1;
    prices.of_vertices[graph.size() - 1 - random.below(prices.core_size)] /= 2;
    if (are_valid(graph, prices)) continue;
    ASSERT_THROW(check(), verify::Rejection) << seed;
    ++refused;
  }
  EXPECT_GT(tight, 100);
  EXPECT_GT(refused, 100);
  EXPECT_GT(with_vectors, 20);
}

// Searches that may take next to no work leave hard vertices outside the core, in round after round.
TEST(Prices, WithSurchargesAreValidByBruteForce) {
  int surcharged = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const Graph graph = priced_graph(random, 10);
    const Weight best = optimum(graph);
    PriceBound bound(graph, {}, true, {}, seed);
    const auto core = bound.start_core(1 + random.below(3), singletons(graph.size()));
    for (int step = 0; step < 50; ++step) core->advance(1, {});
    bound.set_core(*core, 1e-5);
    while (bound.rounds() < 6) {
      bound.improve(best, random.below(300), {});
      if (bound.is_in_round() || bound.bound() == 0) continue;
      ASSERT_LE(bound.bound(), best) << seed;
      ASSERT_TRUE(are_valid(graph, bound.best())) << seed;
      surcharged += bound.surcharge_share(best) > 0 && bound.surcharge_share(best) < HUGE_VAL ? 1 : 0;
    }
  }
  EXPECT_GT(surcharged, 50);
}

// The vector (1, -1.5, 1), times 2, uses up both edges of this path, and charges 4, 9 and 4.
TEST(Prices, OfACoreCoverTheChargesOfItsSemidefiniteVectors) {
  const auto check = [](int version, const std::string& prices, const std::string& word) {
    const Problem problem(3, {{0, 1, 12}, {1, 2, 12}, {0, 2, -7}});
    return certified_bound(problem, "cledit-certificate " + std::to_string(version) + "\ngraph 3 " +
                                        std::to_string(fingerprint(instance_of(problem))) +
                                        "\nclaim unknown 0\nprices 0 0 3\n" + prices + word +
                                        " 0 0 3 1\n1 2\n2 -3\n3 2\nqed\n");
  };
  // The pair of the ends is left with 1, which the later end owes.
  EXPECT_EQ(check(4, "4 1\n9 2\n5 3\n", "core-packing"), 6);
  EXPECT_THROW(check(4, "4 1\n8 2\n5 3\n", "core-packing"), verify::Rejection);
  EXPECT_THROW(check(4, "5 1\n9 2\n4 3\n", "core-packing"), verify::Rejection);
  EXPECT_THROW(check(4, "4 1\n9 2\n5 3\n", "packing"), verify::Rejection);
  EXPECT_THROW(check(3, "4 1\n9 2\n5 3\n", "core-packing"), verify::Rejection);
}

TEST(Prices, ComeOutTheSameWhereverTheirSearchesPause) {
  for (std::uint64_t seed = 0; seed < thinned(50U); ++seed) {
    Random random(seed);
    const Graph graph = priced_graph(random, 30);
    if (!fits_prices(graph)) continue;
    const auto prices_with = [&](Work quota) {
      PriceBound bound(graph, {}, true, {}, seed);
      while (!bound.stalled()) bound.improve(kMaxTotalWeight, quota, {});
      return bound.best().of_vertices;
    };
    ASSERT_EQ(prices_with(1), prices_with(kNoQuota)) << seed;
  }
}

// Steps of the first length would lower each price by 10 in a climb.
TEST(Prices, ThatHaveFarToGoTakeLongerSteps) {
  std::vector<WeightedPair> edges;
  for (Vertex u = 0; u < 41; ++u) {
    for (Vertex v = 0; v < u; ++v) edges.push_back({v, u, 1});
  }
  const Graph clique(41, edges, -1);
  const std::vector<Vertex> all = singletons(clique.size());
  PriceStart start;
  start.prices.assign(clique.size(), 300);
  start.sets.add(all);
  start.shares.push_back(0);
  PriceAscent ascent(clique, 1);
  ascent.load(start, all);
  for (int climb = 0; climb < 6; ++climb) ascent.climb({}, {});
  EXPECT_NEAR(ascent.total(), static_cast<double>(edges.size()), 1);
}

// Two five-cycles: each edge taken one half times is worth 5, and a clustering 4.
TEST(Prices, CloseOddCyclesByTolls) {
  std::vector<WeightedPair> edges;
  for (Vertex v = 0; v < 10; ++v) edges.push_back({v, v / 5 * 5 + (v + 1) % 5, 1});
  const Graph graph(10, edges, -3);
  PriceBound bound(graph, {}, true, {}, 0);
  bound.add_solution(singletons(10));
  while (!bound.stalled() && bound.bound() < 6) bound.improve(6, kNoQuota, {});
  EXPECT_EQ(bound.bound(), 6);
  EXPECT_EQ(bound.best().tolls.size(), 2U);
}

// A ring of 41 triangles, each of which shares a corner with the next. Half of each is worth more than any
// clustering, and the odd set that shows it has no two members that are together more than half the time.
TEST(Prices, CloseALongRingOfTrianglesByTolls) {
  std::vector<WeightedPair> edges;
  for (Vertex v = 0; v < 41; ++v) {
    const Vertex next = (v + 1) % 41;
    edges.insert(edges.end(), {{std::min(v, next), std::max(v, next), 9}, {v, 41 + v, 9}, {next, 41 + v, 9}});
  }
  const Graph graph(82, edges, -100);
  const Weight best = 9 * (3 * 41 - (3 * 20 + 1));
  PriceBound bound(graph, {}, true, {}, 0);
  bound.add_solution(singletons(82));
  while (bound.rounds() < 300 && bound.bound() < best) bound.improve(best, kNoQuota, {});
  EXPECT_EQ(bound.bound(), best);
  EXPECT_FALSE(bound.best().tolls.empty());
}

Problem random_graph(std::size_t size, double degree, std::uint64_t seed) {
  Random random(seed);
  std::vector<cledit::WeightedPair> edges;
  while (static_cast<double>(2 * edges.size()) < degree * static_cast<double>(size))
    edges.push_back({random.below(size), random.below(size)});
  return Problem(size, edges);
}

TEST(Prices, NearlyCloseALargeSparseGraphOnAnyNumberOfThreads) {
  const Problem problem = random_graph(8500 + thinned(3500U), 5, 1);
  for (const unsigned threads : {1U, 2U}) {
    std::stop_source source;
    const auto watch = [&](const Progress& progress) {
      if (progress.lower_bound.to_double() > 0.999 * progress.cost.to_double()) source.request_stop();
    };
    const Solution solution = solve(problem, {.time_limit = 120,
                                              .threads = threads,
                                              .certificate = true,
                                              .stop = source.get_token(),
                                              .progress = watch});
    const std::string certificate = certificate_of(solution);
    EXPECT_NE(certificate.find("\nprices "), std::string::npos);
    EXPECT_GT(static_cast<double>(certified_bound(problem, certificate)),
              0.999 * solution.cost().to_double());
  }
}

TEST(Prices, BoundTheNodesOfASmallRandomGraph) {
  bool has_priced_a_branch = false;
  for (std::uint64_t seed = 0; seed < 10 && !has_priced_a_branch; ++seed) {
    const Problem problem = random_graph(70, 15, seed);
    const Solution solution = solve(problem, {.time_limit = 60, .threads = 1, .certificate = true});
    const std::string certificate = certificate_of(solution);
    has_priced_a_branch = certificate.find("\nprices ", certificate.find("\nbranch ")) != std::string::npos;
    EXPECT_EQ(Number(certified_bound(problem, certificate)), solution.cost());
  }
  EXPECT_TRUE(has_priced_a_branch);
}

TEST(Prices, KeepTheOddSetsThatStayOddUnderABranching) {
  PriceStart start{{}, {}, std::vector<double>(7), {}, {1, 2, 3}};
  for (const std::vector<Vertex>& odd : {std::vector<Vertex>{0, 1, 2, 3, 4}, {0, 1, 2}, {4, 5, 6}})
    start.odd_sets.add(odd);
  const PriceStart after = start.renamed(std::vector<Vertex>{0, 0, 1, 2, 3, 4, kNoVertex}, 5);
  ASSERT_EQ(after.tolls, std::vector<double>{1});
  EXPECT_TRUE(std::ranges::equal(after.odd_sets[0], std::vector<Vertex>{1, 2, 3}));
}

// The prices on the bulletin claim to beat any packing, so they take over at the root. They are arbitrary,
// and so are their odd sets.
TEST(Prices, LeadASearchToTheOptimumOfBruteForce) {
  const Tuning tuning({{"edge-cut", "off"}, {"pieces", "off"}, {"rounding", "off"}});
  unsigned branched = 0;
  for (std::uint64_t seed = 0; seed < thinned(600U); ++seed) {
    Random random(seed);
    const Graph graph = priced_graph(random, 9 + random.below(3));
    if (!suits_prices(graph)) continue;
    PriceStart start{{}, {}, std::vector<double>(graph.size(), 1), {}, {random.unit()}};
    start.odd_sets.add(std::vector<Vertex>{0, 1, 2, 3 + random.below(5), 8});
    Bulletin bulletin;
    bulletin.prices.publish({start, 1e18, true, 0});
    Incumbent incumbent(graph);
    incumbent.offer(singletons(graph.size()));
    const ProofLog proof = ProofLog::recording();
    Search search({.incumbent = incumbent, .seed = seed, .proof = proof, .bulletin = &bulletin},
                  seed % 2 == 0 ? Form::kMatrix : Form::kLists);
    while (!search.stalled()) search.advance(1 + random.below(10000), {});
    ASSERT_EQ(incumbent.cost(), optimum(graph)) << seed;
    ASSERT_EQ(checked_bound(graph, proof), incumbent.cost()) << seed;
    std::ostringstream text;
    proof.write(text);
    branched += text.str().find("prices ", text.str().find("branch ")) != std::string::npos ? 1U : 0U;
  }
  EXPECT_GT(branched, thinned(100U));
}

// The core's bound has to be the best, so nothing else is packed. Groups are listed in full if far pairs are
// off.
TEST(Prices, WithSemidefiniteVectorsInTheCoreMakeACertificateOfVersion4) {
  const Problem network = random_graph(90, 16, 1).with_groups_apart({{0, 1, 2, 3}});
  for (const char* far_pairs : {"on", "off"}) {
    std::stop_source source;
    const auto watch = [&](const Update& now) {
      if (now.technique == "prices" && now.lower_bound.to_double() > 0.93 * now.cost.to_double())
        source.request_stop();
    };
    const Solution solution = solve(network, {.time_limit = 100,
                                              .threads = 1,
                                              .certificate = true,
                                              .stop = source.get_token(),
                                              .watch = watch,
                                              .tune = {{"directly-dense", "20"},
                                                       {"least-priced-graph", "0"},
                                                       {"first-search-work", "1000"},
                                                       {"core-search-work", "1000"},
                                                       {"hard-work", "1e6"},
                                                       {"most-hard-share", "0"},
                                                       {"largest-core", "1"},
                                                       {"semidefinite-per-width", "1000"},
                                                       {"root-window", "1"},
                                                       {"packing", "off"},
                                                       {"sparse-stars", "off"},
                                                       {"far-pairs", far_pairs}}});
    const std::string certificate = certificate_of(solution);
    EXPECT_TRUE(certificate.starts_with("cledit-certificate 4\n"));
    EXPECT_GE(Number(certified_bound(network, certificate)), solution.lower_bound());
  }
}

}  // namespace
}  // namespace cledit::detail
