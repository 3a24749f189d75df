#include "solver/verify/relaxed_start.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace cledit::detail::verify {
namespace {

Pair read_input_pair(CertificateReader& in, const Graph& graph) {
  const auto u = in.number<Vertex>(1, graph.size());
  const auto v = in.number<Vertex>(1, graph.size());
  require(u < v, "a pair does not ascend");
  return {u - 1, v - 1};
}

}  // namespace

void read_cap(CertificateReader& in, Instance& instance) {
  const Graph& graph = *instance.graph;
  const Decimal amount = Decimal::parse(in.word()).value_or(Decimal());
  const Weight cap = amount.floor_units(instance.decimals);
  require(cap > 0 && cap <= kMaxTotalWeight && instance.value(cap) == amount,
          "the cap is not positive, or has more decimals than the weights");
  require(!instance.modularity, "modularity takes no cap");
  require(Exact(graph.arc_count()) * 2 >= Exact(graph.size()) * graph.size() - graph.size(),
          "a cap needs a graph that lists half of its pairs");
  std::vector<std::vector<Vertex>> named(graph.size());
  while (!in.at_end_of_line()) {
    const auto [u, v] = read_input_pair(in, graph);
    named[u].push_back(v);
  }
  std::vector<WeightedPair> kept;
  std::vector<Weight> row;
  std::vector<Vertex> named_with(graph.size(), kNoVertex);
  for (Vertex u = 0; u < graph.size(); ++u) {
    row.assign(graph.size(), graph.missing());
    for (const auto [v, weight] : graph.arcs(u)) row[v] = weight;
    for (const Vertex v : named[u]) named_with[v] = u;
    for (Vertex v = u + 1; v < graph.size(); ++v) {
      if (row[v] > -cap || row[v] == kForbidden || named_with[v] == u) kept.push_back({u, v, row[v]});
    }
  }
  instance.graph = std::make_shared<const Graph>(graph.size(), kept, -cap);
}

void read_separate(CertificateReader& in, const SetList& groups, Instance& instance) {
  const SetList groups_of = groups.transposed(instance.graph->size());
  while (!in.at_end_of_line()) {
    const Pair pair = read_input_pair(in, *instance.graph);
    const auto holds_other = [&](Vertex group) { return std::ranges::binary_search(groups[group], pair.v); };
    require(std::ranges::any_of(groups_of[pair.u], holds_other), "the pair is of no group");
    instance.apart.push_back(pair);
  }
}

void separate_all(const SetList& groups, Instance& instance) {
  Exact twice_count;
  for (std::size_t i = 0; i < groups.size(); ++i)
    twice_count += Exact(groups[i].size()) * (groups[i].size() - 1);
  require(twice_count <= Exact(kMostPairsOfGroups) * 2, "the certificate is for another graph");
  for (std::size_t i = 0; i < groups.size(); ++i) {
    for (std::size_t second = 1; second < groups[i].size(); ++second) {
      for (const Vertex u : groups[i].first(second)) instance.apart.push_back({u, groups[i][second]});
    }
  }
}

}  // namespace cledit::detail::verify
