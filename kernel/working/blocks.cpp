#include "kernel/working/blocks.hpp"

#include <algorithm>
#include <span>

namespace cledit::detail {
namespace {

// Hopcroft and Tarjan's search, which finds a block before the one that it hangs on. It runs at every node,
// and would take two to three times as long as a visitor of Boost's depth-first search.
std::vector<Piece> blocks_around(const Graph& graph, Vertex root) {
  struct Visit {
    Vertex vertex;
    Vertex low;  // The earliest vertex that its subtree has a pair with.
    std::size_t next_arc;
  };
  std::vector<Piece> blocks;
  std::vector<Vertex> time(graph.size(), kNoVertex);
  std::vector<Vertex> unassigned;
  Vertex now = time[root] = 0;
  for (std::vector<Visit> path{{root, 0, 0}};;) {
    Visit& top = path.back();
    if (const std::span<const Arc> arcs = graph.arcs(top.vertex); top.next_arc < arcs.size()) {
      const Vertex to = arcs[top.next_arc++].to;
      top.low = std::min(top.low, time[to]);
      if (time[to] != kNoVertex) continue;
      time[to] = ++now;
      unassigned.push_back(to);
      path.push_back({to, now, 0});
      continue;
    }
    const Visit done = top;
    path.pop_back();
    if (path.empty()) return blocks;
    const Vertex parent = path.back().vertex;
    path.back().low = std::min(path.back().low, done.low);
    if (done.low < time[parent]) continue;
    Piece& block = blocks.emplace_back(Piece{{parent}, parent});
    for (; block.vertices.back() != done.vertex; unassigned.pop_back())
      block.vertices.push_back(unassigned.back());
    std::sort(block.vertices.begin(), block.vertices.end());
  }
}

// Ties go by the vertices, so that it is the same block from any root.
auto largest(std::vector<Piece>& blocks) {
  return std::max_element(blocks.begin(), blocks.end(), [](const Piece& a, const Piece& b) {
    return a.vertices < b.vertices ? a.vertices.size() <= b.vertices.size()
                                   : a.vertices.size() < b.vertices.size();
  });
}

}  // namespace

std::vector<Piece> small_blocks(const Graph& graph) {
  Vertex root = 0;
  while (root < graph.size() && graph.arcs(root).empty()) ++root;
  if (root == graph.size()) return {};
  std::vector<Piece> blocks = blocks_around(graph, root);
  if (const Vertex inside = largest(blocks)->anchor; inside != root) blocks = blocks_around(graph, inside);
  blocks.erase(largest(blocks));
  return blocks;
}

}  // namespace cledit::detail
