#include "branching/tree/counted_goal.hpp"

#include <algorithm>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "branching/incumbent/annealer.hpp"
#include "branching/incumbent/polish.hpp"
#include "branching/tree/relaxation.hpp"

namespace cledit::detail {
namespace {

// Where the bound has used the count, it branches on what that leaves undecided. Otherwise a cheap clustering
// of the node has the wrong count, and it branches on pairs that this must give up.
class CountedOptimum final : public Goal {
 public:
  explicit CountedOptimum(const Assignment& assignment)
      : incumbent_(assignment.incumbent),
        count_(incumbent_.graph().cluster_limits()),
        proof_(assignment.proof),
        stop_(assignment.limits.stop) {}

  Weight cutoff() const override { return incumbent_.cutoff(); }
  bool takes_any_optimum() const override { return true; }

  bool rules_out(const WorkingGraph& graph) override {
    if (graph.vertices().size() < count_.least) {
      proof_.step("few");
      return true;
    }
    std::vector<Vertex> apart;
    for (const Vertex v : by_forbidden_pairs(graph)) {
      if (apart.size() > count_.most || (apart.size() % 256 == 255 && stop_.reached())) break;
      const auto is_forbidden = [&](Vertex u) { return graph.weight(u, v) == kForbidden; };
      if (std::all_of(apart.begin(), apart.end(), is_forbidden)) apart.push_back(v);
    }
    return proves_too_many(apart);
  }

  std::optional<Pair> choose(Node& node, Relaxation* relaxation) override {
    const WorkingGraph& graph = node.graph();
    const std::vector<Vertex>& vertices = graph.vertices();
    const Graph rest = graph.extract(vertices);
    Annealer polisher(rest, 0);
    if (relaxation != nullptr && rest.edge_count() > 0)
      polisher.assign(restricted(relaxation->round(), vertices));
    polisher.descend(stop_);
    const bool is_solution = cost_of(rest, polisher.clustering()) < kInfinite;
    const Clusters cheap(is_solution ? polisher.clustering() : singletons(rest.size()));
    Clustering labels(graph.capacity());
    for (Vertex i = 0; i < rest.size(); ++i) labels[vertices[i]] = cheap.labels()[i];
    Clustering whole = graph.lifted(labels);
    incumbent_.offer(whole);
    descend(incumbent_.graph(), whole, stop_);
    incumbent_.offer(whole);

    // Another thread may lower the cutoff at any time.
    const Weight target = cutoff() - graph.paid();
    if (target <= 0) return std::nullopt;
    const bool is_cheap = cost_of(rest, cheap.labels()) < target;
    if (relaxation != nullptr && !(is_cheap && cheap.count() < count_.least)) {
      if (const std::optional<Pair> pair = relaxation->undecided_pair()) return pair;
    }
    if (!is_cheap) return relaxation != nullptr ? relaxation->branching_edge() : node.branching_edge(nullptr);
    const std::vector<Wide> attached = attachments(rest, cheap);
    if (cheap.count() < count_.least) return pair_to_part(graph, cheap, attached);
    return pair_to_join(graph, cheap, attached);
  }

 private:
  static std::vector<Vertex> by_forbidden_pairs(const WorkingGraph& graph) {
    std::vector<Vertex> forbidden(graph.capacity());
    graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
      for (const Vertex end : {u, v}) forbidden[end] += weight == kForbidden ? 1 : 0;
    });
    std::vector<Vertex> order = graph.vertices();
    std::stable_sort(order.begin(), order.end(),
                     [&](Vertex u, Vertex v) { return forbidden[u] > forbidden[v]; });
    return order;
  }

  bool proves_too_many(std::vector<Vertex>& apart) {
    if (apart.size() <= count_.most) return false;
    std::sort(apart.begin(), apart.end());
    proof_.step("apart", apart);
    return true;
  }

  // The firmest pair, whose forbid side is soonest closed.
  static Pair pair_to_part(const WorkingGraph& graph, const Clusters& cheap,
                           const std::vector<Wide>& attached) {
    const std::vector<Vertex>& vertices = graph.vertices();
    Vertex firmest = kNoVertex;
    for (Vertex i = 0; i < vertices.size(); ++i) {
      if (cheap[cheap.labels()[i]].size() > 1 && (firmest == kNoVertex || attached[i] > attached[firmest]))
        firmest = i;
    }
    const auto tie = [&](Vertex i) {
      return i == firmest ? kForbidden : graph.weight(vertices[firmest], vertices[i]);
    };
    const std::span<const Vertex> mates = cheap[cheap.labels()[firmest]];
    const Vertex mate =
        *std::max_element(mates.begin(), mates.end(), [&](Vertex a, Vertex b) { return tie(a) < tie(b); });
    return {vertices[firmest], vertices[mate]};
  }

  // Of one vertex more than there may be clusters, two are together. They are taken from different clusters
  // of `cheap`, with the most forbidden pairs among them, and else the hardest to move.
  std::optional<Pair> pair_to_join(const WorkingGraph& graph, const Clusters& cheap,
                                   const std::vector<Wide>& attached) {
    const std::vector<Vertex>& vertices = graph.vertices();
    std::vector<Vertex> chosen;
    std::vector<Vertex> forbidden(vertices.size());
    std::vector<bool> is_taken(cheap.count());
    while (chosen.size() <= count_.most) {
      Vertex best = kNoVertex;
      for (Vertex i = 0; i < vertices.size(); ++i) {
        if (is_taken[cheap.labels()[i]]) continue;
        if (best == kNoVertex ||
            std::tie(forbidden[i], attached[i]) > std::tie(forbidden[best], attached[best]))
          best = i;
      }
      for (const Vertex u : chosen) {
        if (graph.weight(u, vertices[best]) != kForbidden) return Pair{u, vertices[best]};
      }
      chosen.push_back(vertices[best]);
      is_taken[cheap.labels()[best]] = true;
      for (Vertex i = 0; i < vertices.size(); ++i)
        forbidden[i] += i != best && graph.weight(vertices[i], vertices[best]) == kForbidden ? 1U : 0U;
    }
    proves_too_many(chosen);
    return std::nullopt;
  }

  Incumbent& incumbent_;
  ClusterLimits count_;
  ProofLog proof_;
  Stop stop_;
};

}  // namespace

std::unique_ptr<Goal> make_counted_goal(const Assignment& assignment) {
  return std::make_unique<CountedOptimum>(assignment);
}

}  // namespace cledit::detail
