// Relaxation induced neighbourhood search, or RINS (Danna, Rothberg and Le Pape 2005).
//
// Merges the edges that both the incumbent and the point of the ascent keep, and searches the small graph
// that is left. Unlike a window, it can move large groups of vertices, in many places at once.
#pragma once

#include <optional>

#include "branching/tree/node_state.hpp"

namespace cledit::detail {

// The groups on which the point and `incumbent` agree, as a clustering of graph.vertices() by their index.
// The `free` vertices at which they differ most stay alone.
Clusters agreed_groups(const WorkingGraph& graph, const Ascent& ascent, const Clustering& incumbent,
                       std::size_t free);

// The searches of one root. They get a share of its work, and free more vertices for as long as they end in
// time.
class Rins {
 public:
  explicit Rins(NodeState& at) : at_(at) {}

  // The graph may not change until that search has ended. Its packing keeps within `limits`.
  void start_if_due(const Ascent& ascent, const Ascent::Limits& limits);
  bool is_running() const { return search_.has_value(); }
  // These need is_running(). A better solution goes to the incumbent at once.
  void advance(Work quota, const Team& team);
  bool wants_team() const { return search_->search().wants_team(); }

 private:
  Clustering solution() const;

  NodeState& at_;
  Work due_at_ = 0;
  std::size_t free_ = 0;

  // The search at hand.
  std::optional<Subproblem> search_;
  Clustering groups_;
  Work allowance_ = 0;
  Weight offered_cost_ = 0;  // In its graph.
};

}  // namespace cledit::detail
