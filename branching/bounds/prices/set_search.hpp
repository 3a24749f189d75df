// Exact and heuristic pricing, in column generation (Aloise et al. 2010).
//
// Finds the sets that are worth more than their charge (kernel/proof/prices.hpp), in exact integers.
//
// If any set is underpriced, so is a smallest one. No part of that is underpriced, so taking any part away
// lowers its excess. For one member, that says its weight to the rest exceeds its price. For two, and for all
// members so far, it gives like conditions. Only sets that meet them are searched.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "branching/bounds/prices/candidates.hpp"
#include "kernel/proof/prices.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

class alignas(64) SetSearch {
 public:
  // The search raises its own copy of the prices. `odd_sets_of` is the transpose of the odd sets.
  void start(const OrderedGraph& graph, const Prices& prices, const SetList& odd_sets_of);

  // Begins the search for the most underpriced set whose first vertex is v. If `is_heuristic`, it tries only
  // the neighbours of v, which is far quicker and finds most sets. Returns false, and does not begin, if
  // there are too many candidates.
  bool begin(Vertex v, bool is_heuristic, Meter& meter);
  bool is_running() const { return !members_.empty(); }
  // Returns whether the search has ended. Otherwise the meter has passed `until`, or is stopped.
  bool go_on(Work until, Meter& meter);
  // Raises the price of v by the greatest excess that was found.
  void end();
  void raise(Vertex v, Weight amount) { prices_[v] += amount; }

  const std::vector<Weight>& prices() const { return prices_; }
  // For each vertex whose price it raised, the set that was underpriced most.
  const SetList& found() const { return found_; }

 private:
  // A place in the search. Vertices go by their index in candidates_, where v is the first.
  struct Frame {
    std::vector<Weight> is_open;  // All bits set for those that may still join.
    std::vector<Weight> pull;     // The weight to the members.
    std::vector<Weight> edges;    // To the open ones, or more.
    std::vector<Vertex> open;
    std::size_t open_at_last_look = 0;  // When `edges` was last exact, and pairs were tried.
    Weight excess = 0;                  // Of the members' value over their charge, before v was raised.
    std::size_t room = 0;               // For further members, under a limit on size.
  };

  bool is_limited() const { return graph_->graph.cluster_limits().has_size(); }
  void close_for_lack_of_room(Frame& frame, Meter& meter);
  Vertex members_of(Vertex u) const { return graph_->graph.members(candidates_[u]); }
  void load_matrix(Meter& meter);
  void compact();
  void add_member(Vertex u, Meter& meter);
  Vertex remove_member();
  std::optional<Vertex> prune(Frame& frame, Meter& meter);
  void close_dominated(Frame& frame, Vertex u, Meter& meter);
  void look_closely(Frame& frame, Meter& meter);
  Weight gain(const Frame& frame, Vertex u) const { return frame.pull[u] - own_prices_[u]; }
  template <class Test>
  static void close_if(Frame& frame, Test test);
  Weight count_tolls(Vertex u, int step);
  const Weight* row(std::size_t i) const { return &matrix_[i * stride_]; }

  const OrderedGraph* graph_ = nullptr;
  const Prices* given_ = nullptr;
  const SetList* odd_sets_of_ = nullptr;
  std::vector<Weight> prices_;
  SetList found_;

  CandidateFinder finder_;
  std::vector<Vertex> candidates_;
  std::vector<Vertex> index_;  // By vertex: its index among the candidates, if it is one.
  std::vector<Weight> own_prices_;
  std::vector<Weight> scores_;
  std::vector<Weight> matrix_;    // Scaled like the prices.
  std::vector<Weight> unlisted_;  // The row of a vertex of bulk 1 without listed pairs.
  std::size_t stride_ = 0;
  std::deque<Frame> frames_;
  std::vector<Vertex> members_;
  std::vector<Vertex> best_;
  std::vector<Vertex> members_in_;  // By odd set.
  Weight raised_ = 0;
};

}  // namespace cledit::detail
