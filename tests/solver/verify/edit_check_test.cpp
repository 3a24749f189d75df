// The checks of edits and of clusterings.
#include <algorithm>
#include <bit>
#include <functional>
#include <memory>
#include <string>

#include "kernel/model/edits.hpp"
#include "solver/verify/edit_check.hpp"
#include "tests/support/cases.hpp"

namespace cledit::detail {
namespace {

TEST(EditCheck, AcceptsExactlyTheClusterGraphs) {
  const Problem empty(5);
  int accepted = 0;
  for (unsigned edges = 0; edges < 1U << 10; ++edges) {
    verify::EditCheck check(instance_of(empty), [](Vertex v) { return std::to_string(v); });
    const auto has = [edges](Vertex u, Vertex v) {
      return u != v && ((edges >> (std::max(u, v) * (std::max(u, v) - 1) / 2 + std::min(u, v))) & 1U) != 0;
    };
    bool has_conflict = false;
    for (Vertex u = 0; u < 5; ++u) {
      for (Vertex v = u + 1; v < 5; ++v) {
        if (has(u, v)) check.edit(u, v);
        for (Vertex t = 0; t < 5; ++t) has_conflict = has_conflict || (has(t, u) && has(t, v) && !has(u, v));
      }
    }
    if (has_conflict) {
      EXPECT_THROW(check.finish(), verify::Rejection) << edges;
    } else {
      EXPECT_EQ(check.finish(), std::popcount(edges));
      ++accepted;
    }
  }
  EXPECT_EQ(accepted, 52);  // The partitions of five things.
}

std::string numbered(Vertex v) { return std::to_string(v); }

Weight cost_or_infinity(const std::function<Weight()>& check) {
  try {
    return check();
  } catch (const verify::Rejection&) {
    return kInfinite;
  }
}

TEST(ClusterCheck, GivesTheCostOfTheDefinition) {
  for (const bool sparse : {false, true}) {
    for_each_problem({.count = 1500, .sparse = sparse}, [](const Problem& problem, Random& random) {
      const Instance& instance = instance_of(problem);
      const Clustering labels = random_clustering(instance.graph->size(), random);
      const ConstrainedGraph input = apply_constraints(instance);
      const Weight expected =
          input.contradiction.empty() ? add_costs(input.paid, plain_cost(*input.graph, labels)) : kInfinite;
      EXPECT_EQ(cost_or_infinity([&] { return verify::check_clustering(instance, labels, numbered); }),
                expected);
    });
  }
}

TEST(EditCheck, ImpliesFreeEditsAndNoOthers) {
  int shortened = 0;
  for_each_plain_graph({.count = 1500}, [&](const Graph& graph, Random& random) {
    Instance instance;
    instance.graph = std::make_shared<const Graph>(graph);
    const Clusters clusters(connected_clusters(graph, random_clustering(graph.size(), random)));
    const auto cost_without = [&](std::size_t left_out, bool implies) {
      return cost_or_infinity([&] {
        verify::EditCheck check(instance, numbered, implies);
        for_each_edit(graph, clusters, FreeEdits::kLeftOut, [&](Vertex u, Vertex v, bool is_insertion) {
          if (!is_insertion || left_out-- != 0) check.edit(u, v);
        });
        return check.finish();
      });
    };
    const Weight cost = plain_cost(graph, clusters.labels());
    EXPECT_EQ(cost_without(SIZE_MAX, true), cost);
    EXPECT_EQ(cost_without(SIZE_MAX, false), count_edits(graph, clusters).free == 0 ? cost : kInfinite);
    bool inserts = false;
    for_each_edit(graph, clusters, FreeEdits::kLeftOut,
                  [&](Vertex, Vertex, bool is_insertion) { inserts = inserts || is_insertion; });
    shortened += inserts ? 1 : 0;
    EXPECT_EQ(cost_without(0, true), inserts ? kInfinite : cost);
  });
  EXPECT_GT(shortened, thinned(200));
}

// Its one edit would imply a non-edge inside a cluster.
TEST(EditCheck, RefusesADeletedEdgeWhoseEndsStayConnected) {
  const Problem triangle(3, {{0, 1}, {1, 2}, {0, 2}}, 0);
  verify::EditCheck check(instance_of(triangle), numbered, true);
  check.edit(0, 2);
  EXPECT_THROW(check.finish(), verify::Rejection);
}

}  // namespace
}  // namespace cledit::detail
