// From a clustering to its edits.
#include <vector>

#include "kernel/model/edits.hpp"
#include "tests/support/cases.hpp"

namespace cledit::detail {
namespace {

TEST(Edits, AreThoseOfTheDefinitionWithOrWithoutTheFreeOnes) {
  for_each_plain_graph({.count = 500}, [](const Graph& graph, Random& random) {
    const Clusters clusters(random_clustering(graph.size(), random));
    for (const FreeEdits free : {FreeEdits::kListed, FreeEdits::kLeftOut}) {
      std::vector<Pair> expected;
      for (Vertex u = 0; u < graph.size(); ++u) {
        for (Vertex v = u + 1; v < graph.size(); ++v) {
          const bool is_edit = (clusters.labels()[u] == clusters.labels()[v]) != (graph.weight(u, v) > 0);
          if (is_edit && (free == FreeEdits::kListed || graph.weight(u, v) != 0)) expected.push_back({u, v});
        }
      }
      std::vector<Pair> visited;
      for_each_edit(graph, clusters, free, [&](Vertex u, Vertex v, bool) { visited.push_back({u, v}); });
      EXPECT_EQ(visited, expected);
      const EditCounts counts = count_edits(graph, clusters);
      EXPECT_EQ(counts.all - (free == FreeEdits::kListed ? 0 : counts.free), expected.size());
    }
  });
}

}  // namespace
}  // namespace cledit::detail
