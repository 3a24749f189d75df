// What it would cost to move one vertex alone.
#pragma once

#include <vector>

#include "kernel/instance/instance.hpp"
#include "kernel/model/clustering.hpp"

namespace cledit::detail {

struct BestMove {
  Weight rise = kInfinite;     // Of the cost. It is infinite if no move gives a solution.
  Vertex cluster = kNoVertex;  // Where to, or kNoVertex for a cluster of its own.
};

// For each vertex of a solution, in time about linear in the listed pairs.
std::vector<BestMove> best_moves(const Instance& instance, const Clusters& clusters);

}  // namespace cledit::detail
