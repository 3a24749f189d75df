// The size inequalities of graph partitioning (Labbé and Özsoy 2010).
//
// Under a limit on size, the partners of a vertex have only so many members (kernel/proof/packing.hpp).
#pragma once

#include "branching/bounds/separation.hpp"

namespace cledit::detail {

class Rooms : public Separation {
 public:
  explicit Rooms(const WorkingGraph& graph) : graph_(graph) {}

  Technique technique() const override { return Technique::kRooms; }
  Work separate(Ascent& ascent, const Search& search) override;

 private:
  const WorkingGraph& graph_;
};

// Merges change the members of vertices, and a room has to state those of the graph as it stands.
ConflictList<double> with_rooms_renewed(const ConflictList<double>& conflicts, const WorkingGraph& graph);

}  // namespace cledit::detail
