#include "branching/bounds/prices/ordered_graph.hpp"

#include <algorithm>
#include <boost/graph/breadth_first_search.hpp>
#include <iterator>
#include <utility>

#include "kernel/model/boost_graph.hpp"

namespace cledit::detail {
namespace {

// So many later neighbours cost a search next to nothing.
constexpr std::size_t kFewNeighbours = 6;

std::vector<Vertex> breadth_first(const Graph& graph) {
  std::vector<Vertex> order;
  std::vector<boost::default_color_type> colours(graph.size(), boost::white_color);
  boost::queue<Vertex> queue;
  const auto lister = boost::make_bfs_visitor(boost::write_property(
      get(boost::vertex_index, graph), std::back_inserter(order), boost::on_discover_vertex()));
  for (Vertex start = 0; start < graph.size(); ++start) {
    if (colours[start] == boost::white_color)
      boost::breadth_first_visit(graph, start, queue, lister, colours.data());
  }
  return order;
}

// A degeneracy order: it takes a vertex of least degree again and again. Vertices with few neighbours count
// as equal, so that they keep their breadth-first order and stay close to their neighbours in memory.
std::vector<Vertex> peeling_order(const Graph& graph) {
  std::vector<std::size_t> degree(graph.size());
  std::vector<std::vector<Vertex>> of_degree(graph.size() + kFewNeighbours + 1);
  const std::vector<Vertex> nearby = breadth_first(graph);
  for (auto v = nearby.rbegin(); v != nearby.rend(); ++v) {
    degree[*v] = graph.arcs(*v).size();
    of_degree[std::max(degree[*v], kFewNeighbours)].push_back(*v);
  }
  std::vector<Vertex> order;
  std::vector<char> is_taken(graph.size());
  for (std::size_t least = kFewNeighbours; order.size() < graph.size();) {
    while (of_degree[least].empty()) ++least;
    const Vertex v = of_degree[least].back();
    of_degree[least].pop_back();
    if (std::exchange(is_taken[v], 1) != 0) continue;
    order.push_back(v);
    for (const Arc& arc : graph.arcs(v)) {
      if (is_taken[arc.to] == 0 && --degree[arc.to] >= kFewNeighbours)
        of_degree[degree[arc.to]].push_back(arc.to);
    }
    least = std::max(least - 1, kFewNeighbours);
  }
  return order;
}

Graph renumbered(const Graph& graph, std::span<const Vertex> order) {
  std::vector<Vertex> place(order.size());
  for (Vertex i = 0; i < order.size(); ++i) place[order[i]] = i;
  std::vector<std::size_t> first{0};
  std::vector<Arc> arcs;
  std::vector<Vertex> bulk;
  arcs.reserve(graph.arc_count());
  for (const Vertex v : order) {
    for (const Arc& arc : graph.arcs(v)) arcs.push_back({place[arc.to], arc.weight});
    first.push_back(arcs.size());
    bulk.push_back(graph.bulk(v));
  }
  Graph result(std::move(first), std::move(arcs), graph.missing(), std::move(bulk));
  result.limit_clusters_as(graph, order);
  return result;
}

}  // namespace

OrderedGraph::OrderedGraph(const Graph& unordered)
    : order(peeling_order(unordered)),
      graph(renumbered(unordered, order)),
      is_local(has_local_clusters(graph)) {
  for (Vertex v = 0; v < graph.size(); ++v) {
    later_count.push_back(static_cast<Vertex>(arcs_after(v, v).size()));
    Weight& own = heaviest.emplace_back(0);
    for (const Arc& arc : graph.arcs(v)) own = std::max(own, arc.weight);
  }
}

bool has_local_clusters(const Graph& graph) {
  bool is_local = graph.missing() < 0;
  graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    is_local = is_local && weight <= -graph.unlisted_weight(u, v);
  });
  return is_local;
}

}  // namespace cledit::detail
