#include "kernel/dense_edge_cut.hpp"

#include <algorithm>
#include <cstdlib>

#include "kernel/minimum_cut.hpp"
#include "kernel/support/vectorized.hpp"

namespace cledit::detail {
namespace {

// Each edge that leaves adds at least 1 to rho: the cheap test that nearly every vertex fails.
CLEDIT_VECTORIZED bool few_edges_leave(const DenseGraph& graph, std::span<const Vertex> members,
                                       std::span<const Word> inside, Weight most) {
  for (const Vertex u : members) {
    for (std::size_t i = 0; i < inside.size(); ++i)
      most -= std::popcount(graph.neighbours(u, i) & ~inside[i]);
    if (most < 0) return false;
  }
  return true;
}

}  // namespace

std::size_t DenseEdgeCut::apply(DenseGraph& graph, ProofLog& proof) {
  std::size_t fired = 0;
  for (bool again = true; again;) {
    again = false;
    graph.take_changed(changed_);
    suspects_ = changed_;
    for_each_bit(
        graph.words(), [&](std::size_t i) { return changed_[i]; },
        [&](Vertex v) {
          for (std::size_t i = 0; i < graph.words(); ++i) suspects_[i] |= graph.neighbours(v, i);
        });
    for_each_bit(
        graph.words(), [&](std::size_t i) { return suspects_[i]; },
        [&](Vertex v) {
          if (!test_bit(graph.present(), v) || !is_reducible(graph, v)) return;
          if (members_.size() > 1) ++fired;
          fire(graph, v, proof);
          again = true;
        });
  }
  return fired;
}

// The cut around v itself is the weight of its edges, so rho must stay within that.
bool DenseEdgeCut::is_reducible(const DenseGraph& graph, Vertex v) {
  inside_.resize(graph.words());
  for (std::size_t i = 0; i < graph.words(); ++i) inside_[i] = graph.neighbours(v, i);
  set_bit(inside_, v, true);
  members_.assign(1, v);
  Weight edges = 0;
  graph.for_each_neighbour(v, [&](Vertex u) {
    members_.push_back(u);
    edges += graph.weight(v, u);
  });
  if (!few_edges_leave(graph, members_, inside_, edges)) return false;
  Weight rho = 0;
  for (const Vertex u : members_) {
    for_each_bit(
        graph.words(), [&](std::size_t i) { return graph.neighbours(u, i) ^ inside_[i]; },
        [&](Vertex t) { rho = add_costs(rho, std::abs(graph.weight(u, t))); });
    if (rho > edges) return false;
  }
  return rho == 0 || cuts_reach(graph, v, rho);
}

// Every cut parts v from some u. It weighs at least the paths of one or two pairs between them, and the
// least such cut weighs at most the one around u. The exact minimum is needed only in between.
bool DenseEdgeCut::cuts_reach(const DenseGraph& graph, Vertex v, Weight rho) {
  bool certain = true;
  for (const Vertex u : std::span(members_).subspan(1)) {
    Weight around = 0;
    Weight paths = graph.weight(v, u);
    for (const Vertex t : members_) {
      around += std::abs(graph.weight(u, t));
      paths += std::min(graph.weight(v, t), std::abs(graph.weight(u, t)));
    }
    if (around < rho) return false;
    certain = certain && paths >= rho;
  }
  if (certain) return true;
  capacities_.clear();
  for (const Vertex u : members_) {
    for (const Vertex t : members_) capacities_.push_back(std::abs(graph.weight(u, t)));
  }
  return minimum_cut(capacities_, members_.size()) >= rho;
}

void DenseEdgeCut::fire(DenseGraph& graph, Vertex v, ProofLog& proof) {
  const Vertex merged = *std::min_element(members_.begin(), members_.end());
  for (const Vertex u : members_) {
    if (u != merged) graph.merge(merged, u);
  }
  Weight edges = 0;
  graph.for_each_neighbour(merged, [&](Vertex u) { edges += graph.weight(merged, u); });
  proof.step("neighbourhood", {{v}});
  if (edges == 0) {
    graph.settle({{merged}}, {0}, 0);
    return;
  }
  heavy_.assign(1, merged);
  for (const Vertex u : graph.vertices()) {
    const Weight weight = graph.weight(merged, u);
    if (weight == kForbidden || -weight < edges) continue;
    graph.forbid(merged, u);
    heavy_.push_back(u);
  }
  if (heavy_.size() > 1) proof.step("heavy", heavy_);
}

}  // namespace cledit::detail
