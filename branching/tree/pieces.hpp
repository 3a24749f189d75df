// Solves the small pieces that the graph of a node has fallen into, one after the other. A piece is at most
// half the graph, so such searches nest only logarithmically deep.
#pragma once

#include <optional>
#include <vector>

#include "branching/tree/subproblem.hpp"

namespace cledit::detail {

class Pieces {
 public:
  // `graph` may not change before settle().
  Pieces(WorkingGraph& graph, std::vector<Piece> pieces, const Incumbent& incumbent, const WarmStart& start);

  // Works on the next piece, and logs it to `proof` if that solves it.
  Work advance(Work quota, const Team& team, const Lineage& lineage, ProofLog& proof,
               SearchStatistics& statistics);
  bool are_solved() const { return next_ == pieces_.size(); }
  // Whether the search of one has run out of memory.
  bool are_stuck() const { return current_ && current_->search().stalled(); }
  // Takes them out of the graph.
  void settle() { graph_.settle(placements_, cost_); }

 private:
  void place(const Piece& piece, const Clustering& clustering);

  WorkingGraph& graph_;
  std::vector<Piece> pieces_;
  Clustering best_;
  Weight tolerance_;
  std::vector<WarmStart> starts_;
  std::size_t next_ = 0;
  std::optional<Subproblem> current_;
  std::vector<Placement> placements_;
  Weight cost_ = 0;
};

}  // namespace cledit::detail
