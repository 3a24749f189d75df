// Partial optimality from a packing (compare Lange, Karrenbauer and Andres 2018).
//
// Cuts off clusters of a heuristic solution that can be proven right.
//
// Any solution pays at least opt(G - C) for the pairs that avoid a vertex set C. If conflict triples that
// use only the other pairs can be packed up to the cost of making C a cluster, no solution pays less for
// those, so some optimal solution has the cluster C. This reaches far noisier clusters than the paper's
// rule, whose limit grows with |C| and not with the number of edges in C.
#pragma once

#include "kernel/reduction.hpp"
#include "kernel/support/stop.hpp"

namespace cledit::detail {

// The graph has no infinite edges, and each candidate keeps its limit on size.
void isolate_clusters(Reduction& reduction, const Clusters& candidates, const Stop& stop = {});

}  // namespace cledit::detail
