// The exported models, solved by trying every assignment.
#include "io/results/ilp.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <sstream>
#include <string>

#include "tests/support/cases.hpp"

namespace cledit::detail {
namespace {

using Triangle = std::array<Vertex, 3>;  // The centre and the ends of a row, from 1.

// How often the name of each triangle row stands in the file.
std::map<Triangle, int> rows_in(void (*write)(std::ostream&, const IlpModel&), const IlpModel& model) {
  std::stringstream text;
  write(text, model);
  std::map<Triangle, int> rows;
  for (std::string word; text >> word;) {
    if (!word.starts_with("t_")) continue;
    std::ranges::replace(word, '_', ' ');
    Triangle row{};
    std::istringstream(word.substr(1)) >> row[0] >> row[1] >> row[2];
    ++rows[row];
  }
  return rows;
}

Weight optimum_under(const std::map<Triangle, int>& rows, const Graph& graph) {
  const auto bit = [](Vertex u, Vertex v) {
    return (std::max(u, v) - 1) * (std::max(u, v) - 2) / 2 + std::min(u, v) - 1;
  };
  Weight least = kInfinite;
  for (unsigned chosen = 0; chosen < 1U << graph.size() * (graph.size() - 1) / 2; ++chosen) {
    const auto x = [&](Vertex u, Vertex v) { return (chosen >> bit(u, v) & 1U) != 0; };
    const auto is_violated = [&](const auto& row) {
      const auto [centre, a, b] = row.first;
      return x(centre, a) && x(centre, b) && !x(a, b);
    };
    if (std::ranges::any_of(rows, is_violated)) continue;
    Weight cost = 0;
    for (Vertex u = 0; u < graph.size(); ++u) {
      for (Vertex v = 0; v < u; ++v)
        cost = add_costs(cost, (x(u + 1, v + 1) ? cost_together : cost_apart)(graph.weight(u, v)));
    }
    least = std::min(least, cost);
  }
  return least;
}

TEST(Ilp, FewerRowsKeepTheOptimum) {
  unsigned shortened = 0;
  for (const bool sparse : {false, true}) {
    for_each_problem({.count = 300, .least_size = 3, .most_size = 6, .sparse = sparse},
                     [&](const Problem& problem, Random&) {
                       IlpModel model{instance_of(problem), {}, true};
                       const Graph& graph = *model.instance.graph;
                       const std::map<Triangle, int> rows = rows_in(write_lp, model);
                       EXPECT_EQ(optimum_under(rows, graph), optimum(graph));
                       EXPECT_EQ(triangle_row_count(model), static_cast<double>(rows.size()));
                       // MPS names a row where it declares it, for each of its three variables, and for its
                       // right-hand side.
                       std::map<Triangle, int> named = rows;
                       for (auto& [row, count] : named) count = 5;
                       EXPECT_EQ(rows_in(write_mps, model), named);
                       model.has_fewer_rows = false;
                       shortened += rows.size() < rows_in(write_lp, model).size() ? 1U : 0U;
                     });
  }
  EXPECT_GT(shortened, thinned(250U));
}

}  // namespace
}  // namespace cledit::detail
