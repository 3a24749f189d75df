// What a search looks for: one optimum, all optima, or the best with some number of clusters.
#pragma once

#include <optional>
#include "branching/nodes/node.hpp"

namespace cledit::detail {

class Relaxation;

class Goal {
 public:
  Goal() = default;
  Goal(const Goal&) = delete;
  Goal& operator=(const Goal&) = delete;
  virtual ~Goal() = default;

  // Only solutions that cost less are of interest. It may fall at any time. No node is bounded while it is
  // kInfinite.
  virtual Weight cutoff() const = 0;
  // Whether any one optimum will do. Only then may the search reduce, since a reduction keeps no more than
  // one.
  virtual bool takes_any_optimum() const { return false; }
  // Whether a quick look shows that the node holds nothing of interest.
  virtual bool rules_out(const WorkingGraph& /*graph*/) { return false; }
  // The pair to branch on, which is not forbidden, or nothing if the node is done with. There is a relaxation
  // if the cutoff is finite, and the graph has an edge or needs fewer clusters than it has vertices.
  virtual std::optional<Pair> choose(Node& node, Relaxation* relaxation) = 0;
};

}  // namespace cledit::detail
