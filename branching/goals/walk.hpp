// Branch and bound that loses no solution below a cutoff. It bounds and fixes pairs as the search does, but
// applies no reduction, since each of those keeps only one optimum.
#pragma once

#include <optional>

#include "branching/nodes/node.hpp"
#include "branching/prover.hpp"

namespace cledit::detail {

// What a walk looks for. It must be among the solutions that cost less than cutoff().
class Quest {
 public:
  Quest() = default;
  Quest(const Quest&) = delete;
  Quest& operator=(const Quest&) = delete;
  virtual ~Quest() = default;

  // It may fall at any time. A walk sets no bounds while it is kInfinite.
  virtual Weight cutoff() const = 0;
  // Whether a quick look shows that the node holds nothing of interest.
  virtual bool rules_out(const WorkingGraph& /*graph*/) { return false; }
  // The pair to branch on, which is not forbidden, or nothing if the node is done with. There is an ascent
  // if the graph has an edge and the cutoff is finite.
  virtual std::optional<Pair> choose(Node& node, const Ascent* ascent) = 0;
};

struct Walked {
  bool is_complete = false;  // Else it was stopped or ran out of memory, and its proof is of no use.
  std::uint64_t nodes = 0;
};

// The incumbent gives the graph, and guides the separation.
Walked walk(Assignment assignment, Form form, Quest& quest);

}  // namespace cledit::detail
