// Runs a property on many random problems. The first that fails is printed with its seed.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <span>

#include <cstdlib>
#include <string>
#include "branching/team.hpp"
#include "kernel/reduction.hpp"
#include "kernel/support/random.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/random_problem.hpp"

namespace cledit::detail {

// A long series of cases is cut to a part where CLEDIT_TEST_DIVISOR is set, as it is under the sanitizers.
template <class Count>
Count thinned(Count count) {
  const char* const divisor = std::getenv("CLEDIT_TEST_DIVISOR");
  return divisor == nullptr ? count : count / static_cast<Count>(std::stoi(divisor));
}

struct Cases {
  std::uint64_t count = 3000;
  std::size_t least_size = 0;
  std::size_t most_size = 9;
  std::span<const Weights> weights = kAllWeights;
  double noise = -1;
  bool sparse = false;
  bool is_thinned = true;  // Not if the test counts on rare cases.
};

inline void for_each_problem(const Cases& cases, const std::function<void(const Problem&, Random&)>& check) {
  const std::uint64_t count = !cases.is_thinned
                                  ? cases.count
                                  : std::max(thinned(cases.count), std::min<std::uint64_t>(cases.count, 14));
  for (std::uint64_t seed = 0; seed < count; ++seed) {
    Random random(~seed);
    const std::size_t range = cases.most_size - cases.least_size + 1;
    const std::size_t size = cases.least_size + std::max(random.below(range), random.below(range));
    const Weights weights = cases.weights[seed % cases.weights.size()];
    const Problem problem = cases.sparse ? random_sparse_problem(seed, weights, size)
                                         : random_problem(seed, weights, size, cases.noise);
    check(problem, random);
    ASSERT_FALSE(testing::Test::HasFailure()) << "seed " << seed << ":\n" << describe(problem);
  }
}

// The graphs as the rules and the search meet them: solvable, and with the infinite edges merged.
inline void for_each_graph(const Cases& cases, const std::function<void(const Graph&, Random&)>& check) {
  for_each_problem(cases, [&](const Problem& problem, Random& random) {
    const ConstrainedGraph input = apply_constraints(instance_of(problem));
    if (!input.contradiction.empty()) return;
    Reduction reduction(input.graph);
    merge_inseparable(reduction, input);
    check(reduction.graph(), random);
  });
}

// Dense and sparse ones, each as an input could be: its vertices stand for one each, and its weights have no
// common divisor. So the checker can replay a proof on it.
inline void for_each_plain_graph(Cases cases, const std::function<void(const Graph&, Random&)>& check) {
  for (const bool sparse : {false, true}) {
    cases.sparse = sparse;
    for_each_graph(cases, [&](const Graph& graph, Random& random) {
      std::vector<WeightedPair> pairs;
      for (Vertex u = 0; u < graph.size(); ++u) {
        for (Vertex v = u + 1; v < graph.size(); ++v) pairs.push_back({u, v, graph.weight(u, v)});
      }
      const Graph plain(graph.size(), pairs, graph.missing());
      check(plain.divided_by(plain.common_divisor()), random);
    });
  }
}

// For a Team. The shares run one after the other, which gives what threads would.
inline void in_turn(unsigned count, const Team::Job& job) {
  for (unsigned i = 0; i < count; ++i) job({i, count});
}

// No test waits for its proof.
inline Problem hard_problem() { return random_problem(1, Weights::kInteger, 120, 0.5); }

// Its proof takes a tree of some dozen nodes.
inline Problem branching_problem() {
  Random random(1);
  std::vector<cledit::WeightedPair> pairs;
  for (std::size_t u = 0; u < 40; ++u) {
    for (std::size_t v = 0; v < u; ++v)
      pairs.push_back({u, v, random.below(2) == 0 ? 10 : -10 + static_cast<int>(random.below(2))});
  }
  return Problem(40, pairs);
}

// Random parts in a chain, each of which leaves a gap.
inline Problem problem_with_regions(std::size_t parts = 7, std::size_t size = 26) {
  Random random(1);
  std::vector<cledit::WeightedPair> pairs;
  for (std::size_t u = 0; u < parts * size; ++u) {
    for (std::size_t v = u / size * size; v < u; ++v)
      pairs.push_back({u, v, static_cast<int>(random.below(19)) - 9});
    if (u % size == 0 && u > 0) pairs.push_back({u, u - 1, 1});
  }
  return Problem(parts * size, pairs);
}

inline Number cost_of_labels(const Problem& problem, const Solution& solution) {
  const std::vector<std::size_t> labels = solution.labels();
  const Weight cost = plain_cost(*instance_of(problem).graph, Clustering(labels.begin(), labels.end()));
  return Number::parse(instance_of(problem).value(cost).text());
}

inline Clustering random_clustering(Vertex size, Random& random) {
  const Vertex labels = 1 + random.below(size);
  Clustering clustering(size);
  for (Vertex& label : clustering) label = random.below(labels);
  return clustering;
}

// Merges and forbids a few random pairs, as branching does.
inline void branch_at_random(WorkingGraph& graph, Random& random) {
  for (unsigned steps = random.below(4); steps > 0 && graph.vertices().size() > 1; --steps) {
    const Vertex u = graph.vertices()[random.below(graph.vertices().size())];
    const Vertex v = graph.vertices()[random.below(graph.vertices().size())];
    if (u == v || graph.weight(u, v) == kForbidden) continue;
    graph.fix(random.below(2) == 0 ? Fixings{{{u, v}}, {}} : Fixings{{}, {{u, v}}});
  }
}

}  // namespace cledit::detail
