#include "kernel/isolation_rule.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <tuple>

namespace cledit::detail {
namespace {

// A candidate is held as a square matrix, so it must not be much larger than its rows are long.
constexpr std::size_t kMostCellsPerArc = 8;
// Each pass retries the candidates that lost a neighbour. Long cascades are left to the search.
constexpr int kMostPasses = 20;

class Isolation {
 public:
  Isolation(const Graph& graph, const Clusters& candidates)
      : graph_(graph), candidates_(candidates), gone_(candidates.count()) {}

  bool gone(Vertex cluster) const { return gone_[cluster] != 0; }
  const Packing& packing() const { return packing_; }

  // Removes the cluster and returns its cost, if a packing meets that.
  std::optional<Weight> remove(Vertex cluster) {
    members_ = candidates_[cluster];
    packing_.conflicts.clear();
    cost_ = 0;
    if (!load(cluster) || !cover_non_edges() || !cover_leaving_edges()) return std::nullopt;
    gone_[cluster] = 1;
    return cost_;
  }

 private:
  Weight& inner(std::size_t i, std::size_t j) { return inner_[i * members_.size() + j]; }
  void use_edge(std::size_t i, std::size_t j, Weight amount) { inner(j, i) = inner(i, j) -= amount; }

  bool load(Vertex cluster) {
    const std::size_t size = members_.size();
    std::size_t arcs = 1;
    for (const Vertex v : members_) arcs += graph_.arcs(v).size();
    if (size * size > kMostCellsPerArc * arcs) return false;
    inner_.resize(size * size);
    leaving_.clear();
    for (Vertex i = 0; i < size; ++i) {
      for (Vertex j = 0; j < size; ++j)
        inner(i, j) = i == j ? 0 : graph_.unlisted_weight(members_[i], members_[j]);
      for (const Arc& arc : graph_.arcs(members_[i])) {
        const Vertex other = candidates_.labels()[arc.to];
        if (other == cluster) {
          inner(i, candidates_.positions()[arc.to]) = arc.weight;
        } else if (!gone(other)) {
          leaving_.push_back({arc.to, i, arc.weight});
        }
      }
    }
    return true;
  }

  // A non-edge ij inside takes triples with two inner edges.
  bool cover_non_edges() {
    const std::size_t size = members_.size();
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = i + 1; j < size; ++j) {
        Weight open = cost_together(inner(i, j));
        cost_ = add_costs(cost_, open);
        for (std::size_t tried = 0; open > 0 && tried < size; ++tried) {
          const std::size_t centre = ++cursor_ % size;
          const Weight amount = std::min({open, inner(i, centre), inner(j, centre)});
          if (amount <= 0) continue;
          use_edge(i, centre, amount);
          use_edge(j, centre, amount);
          open -= amount;
          packing_.conflicts.add_triple(members_[centre], members_[i], members_[j], amount);
        }
        if (open > 0) return false;
      }
    }
    return true;
  }

  bool cover_leaving_edges() {
    std::sort(leaving_.begin(), leaving_.end(), [](const WeightedPair& a, const WeightedPair& b) {
      return std::tie(a.u, a.v) < std::tie(b.u, b.v);
    });
    for (std::size_t next = 0; next < leaving_.size();) {
      const Vertex outsider = leaving_[next].u;
      outer_.clear();
      for (const Vertex v : members_) outer_.push_back(graph_.unlisted_weight(outsider, v));
      for (; next < leaving_.size() && leaving_[next].u == outsider; ++next) {
        outer_[leaving_[next].v] = leaving_[next].weight;
      }
      for (std::size_t i = 0; i < members_.size(); ++i) {
        if (!cover_leaving_edge(i, outsider)) return false;
      }
    }
    return true;
  }

  // An edge from member i to an outsider takes triples with an inner edge ij and a non-edge from j to
  // the outsider.
  bool cover_leaving_edge(std::size_t i, Vertex outsider) {
    Weight open = cost_apart(outer_[i]);
    cost_ += open;
    for (std::size_t tried = 0; open > 0 && tried < members_.size(); ++tried) {
      const std::size_t j = ++cursor_ % members_.size();
      const Weight amount = std::min({open, inner(i, j), -outer_[j]});
      if (amount <= 0) continue;
      use_edge(i, j, amount);
      outer_[j] = add_weights(outer_[j], amount);
      open -= amount;
      packing_.conflicts.add_triple(members_[i], members_[j], outsider, amount);
    }
    return open == 0;
  }

  const Graph& graph_;
  const Clusters& candidates_;
  std::vector<char> gone_;
  std::span<const Vertex> members_;
  std::vector<Weight> inner_;          // Unused weight between members.
  std::vector<Weight> outer_;          // Unused weight between the members and one outsider.
  std::vector<WeightedPair> leaving_;  // Listed pairs, as (outsider, index of the member).
  std::size_t cursor_ = 0;             // Rotates through the members, to spread the load.
  Packing packing_;
  Weight cost_ = 0;
};

}  // namespace

void isolate_clusters(Reduction& reduction, const Clusters& candidates, const Stop& stop) {
  const Graph& graph = reduction.graph();
  Isolation isolation(graph, candidates);
  std::vector<char> worth_trying(candidates.count(), 1);
  for (int pass = 0; pass < kMostPasses; ++pass) {
    for (Vertex cluster = 0; cluster < candidates.count(); ++cluster) {
      if (std::exchange(worth_trying[cluster], 0) == 0 || isolation.gone(cluster) || stop.reached()) continue;
      const std::optional<Weight> cost = isolation.remove(cluster);
      if (!cost) continue;
      ++reduction.counts().isolation;
      reduction.proof().isolate(candidates[cluster], isolation.packing());
      reduction.record(Lifting::Kind::kCluster, candidates[cluster], *cost);
      for (const Vertex v : candidates[cluster]) {
        for (const Arc& arc : graph.arcs(v)) worth_trying[candidates.labels()[arc.to]] = 1;
      }
    }
  }
  std::vector<Vertex> kept;
  for (Vertex v = 0; v < graph.size(); ++v) {
    if (!isolation.gone(candidates.labels()[v])) kept.push_back(v);
  }
  reduction.keep_only(kept);
}

}  // namespace cledit::detail
