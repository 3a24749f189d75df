#include "kernel/list_node_rules.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include "kernel/cut_condition.hpp"
#include "kernel/dominance.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

// Another pass follows one that removed at least one vertex in this many.
constexpr std::size_t kVerticesPerRemoval = 50;

class Pass {
 public:
  Pass(SparseGraph& graph, ProofLog& proof, RuleCounts& counts, Meter& meter)
      : graph_(graph), proof_(proof), counts_(counts), meter_(meter) {}

  void merge_dominant() {
    count_pass();
    const std::vector<Pair> edges = dominant_edges(lists(), graph_.vertices());
    if (edges.empty()) return;
    proof_.pairs("dominant", edges);
    counts_.dominant += edges.size();
    fix({edges, {}});
  }

  // Forbidding a non-edge changes no edge, so the conditions of the others hold on.
  void forbid_heavy() {
    count_pass();
    Fixings heavy;
    for (const Vertex u : graph_.vertices()) {
      std::vector<Vertex> ends = heavy_non_edges(lists(), u);
      if (ends.empty()) continue;
      for (const Vertex v : ends) heavy.apart.push_back({u, v});
      ends.insert(ends.begin(), u);
      proof_.step("heavy", ends);
    }
    if (heavy.size() > 0) fix(heavy);
  }

  // Neighbourhoods with no listed pair between them do not affect each other, so one pass merges many.
  void merge_neighbourhoods() {
    count_pass();
    state_.assign(graph_.capacity(), kFree);
    Fixings merges;
    for (const Vertex v : graph_.vertices()) {
      if (meter_.stopped() || !gather(v) || !is_reducible()) continue;
      proof_.step("neighbourhood", {{v}});
      ++counts_.edge_cut;
      fired_.push_back(*std::min_element(members_.begin(), members_.end()));
      for (const Vertex u : members_) {
        merges.together.push_back({v, u});
        for (const Arc& arc : lists().arcs(u)) state_[arc.to] = kTouched;
      }
    }
    if (merges.size() > 0) fix(merges);
  }

  // The checker has removed those that a neighbourhood left without an edge.
  void settle_loners() {
    std::sort(fired_.begin(), fired_.end());
    std::vector<Placement> loners;
    for (const Vertex v : graph_.vertices()) {
      const std::span<const Arc> arcs = lists().arcs(v);
      if (std::any_of(arcs.begin(), arcs.end(), [](const Arc& arc) { return arc.weight > 0; })) continue;
      if (!std::binary_search(fired_.begin(), fired_.end(), v)) proof_.step("neighbourhood", {{v}});
      loners.push_back({v, v});
    }
    if (!loners.empty()) graph_.settle(loners, 0);
  }

 private:
  enum State : char { kFree, kTouched, kInside };

  const Graph& lists() const { return graph_.lists(); }
  void count_pass() { meter_.count(lists().arc_count() + 2 * graph_.vertices().size()); }

  // No rule merges a forbidden pair.
  void fix(const Fixings& fixings) {
    meter_.count(10 * lists().arc_count() + 5 * std::size_t{graph_.capacity()});
    graph_.fix(fixings);
  }

  // Returns whether v has edges, and only to vertices that this pass has not touched.
  bool gather(Vertex v) {
    members_.assign(1, v);
    edges_ = 0;
    for (const Arc& arc : lists().arcs(v)) {
      if (arc.weight <= 0) continue;
      members_.push_back(arc.to);
      edges_ += arc.weight;
    }
    return edges_ > 0 &&
           std::all_of(members_.begin(), members_.end(), [&](Vertex u) { return state_[u] == kFree; });
  }

  bool is_reducible() {
    for (const Vertex u : members_) state_[u] = kInside;
    const Weight rho = measure_rho();
    for (const Vertex u : members_) state_[u] = kFree;
    return rho <= edges_ && graph_.fits_a_cluster(members_) && cuts_reach(graph_, members_, rho, meter_);
  }

  // The cut around the first member is the weight of its edges, so this gives up once rho exceeds that.
  Weight measure_rho() {
    Weight bulk = 0;
    for (const Vertex u : members_) bulk += lists().bulk(u);
    Weight rho = 0;
    for (const Vertex u : members_) {
      Weight unlisted_bulk = bulk - lists().bulk(u);
      for (const Arc& arc : lists().arcs(u)) {
        const bool is_inside = state_[arc.to] == kInside;
        rho = add_costs(rho, is_inside ? cost_together(arc.weight) : cost_apart(arc.weight));
        unlisted_bulk -= is_inside ? lists().bulk(arc.to) : 0;
        meter_.count(2);
        if (rho > edges_) return rho;
      }
      rho = add_costs(rho, -repeated(lists().missing(), unlisted_bulk * lists().bulk(u)));
    }
    return rho;
  }

  SparseGraph& graph_;
  ProofLog& proof_;
  RuleCounts& counts_;
  Meter& meter_;
  std::vector<State> state_;
  std::vector<Vertex> fired_;  // What each merged neighbourhood is now called.

  // The neighbourhood under test, its centre first, and the weight of the centre's edges.
  std::vector<Vertex> members_;
  Weight edges_ = 0;
};

}  // namespace

void reduce_list_node(SparseGraph& graph, ProofLog& proof, RuleCounts& counts, Meter& meter) {
  for (bool again = true; again && !meter.stopped();) {
    const std::size_t size_before = graph.vertices().size();
    Pass pass(graph, proof, counts, meter);
    if (is_on(Technique::kDominance) && graph.cluster_limits().is_free()) pass.merge_dominant();
    pass.merge_neighbourhoods();
    pass.settle_loners();
    again = (size_before - graph.vertices().size()) * kVerticesPerRemoval > graph.vertices().size();
  }
  if (!meter.stopped() && is_on(Technique::kDominance)) Pass(graph, proof, counts, meter).forbid_heavy();
}

}  // namespace cledit::detail
