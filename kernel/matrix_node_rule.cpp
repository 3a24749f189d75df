#include "kernel/matrix_node_rule.hpp"

#include <algorithm>
#include <cstdlib>

#include "kernel/cut_condition.hpp"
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

std::size_t MatrixNodeRule::apply(DenseGraph& graph, ProofLog& proof, Meter& meter) {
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
          if (!test_bit(graph.present(), v) || meter.stopped() || !is_reducible(graph, v, meter)) return;
          if (members_.size() > 1) ++fired;
          fire(graph, v, proof);
          again = true;
        });
  }
  return fired;
}

// The cut around v itself is the weight of its edges, so rho must stay within that.
bool MatrixNodeRule::is_reducible(const DenseGraph& graph, Vertex v, Meter& meter) {
  inside_.resize(graph.words());
  for (std::size_t i = 0; i < graph.words(); ++i) inside_[i] = graph.neighbours(v, i);
  set_bit(inside_, v, true);
  members_.assign(1, v);
  Weight edges = 0;
  graph.for_each_neighbour(v, [&](Vertex u) {
    members_.push_back(u);
    edges += graph.weight(v, u);
  });
  if (!few_edges_leave(graph, members_, inside_, edges) || !graph.fits_a_cluster(members_)) return false;
  Weight rho = 0;
  for (const Vertex u : members_) {
    for_each_bit(
        graph.words(), [&](std::size_t i) { return graph.neighbours(u, i) ^ inside_[i]; },
        [&](Vertex t) { rho = add_costs(rho, std::abs(graph.weight(u, t))); });
    meter.count(members_.size());
    if (rho > edges) return false;
  }
  return rho == 0 || cuts_reach(graph, members_, rho, meter);
}

void MatrixNodeRule::fire(DenseGraph& graph, Vertex v, ProofLog& proof) {
  const Vertex merged = *std::min_element(members_.begin(), members_.end());
  for (const Vertex u : members_) {
    if (u != merged) graph.merge(merged, u);
  }
  Weight edges = 0;
  graph.for_each_neighbour(merged, [&](Vertex u) { edges += graph.weight(merged, u); });
  proof.step("neighbourhood", {{v}});
  if (edges == 0) {
    graph.settle({{{merged, merged}}}, 0);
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
