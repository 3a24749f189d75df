// Kernelization by edge cuts (Cao and Chen 2012).
//
// Cao and Chen's rule as it makes the kernel of the input. The nodes of the search use another form of it.
//
// For a vertex v let N = N[v], let rho be twice the weight of the non-edges inside N plus the weight of
// the edges leaving N, and mu the least magnitude of a pair with an end in N. If rho <= mu (|N| - 1),
// splitting N costs at least what making it a cluster costs, so some optimal solution keeps it whole.
// At most one outside vertex, the anchor, is then drawn to N more than it is repelled, and N can have no
// other company. So N becomes a cluster, or a stand-in that hangs on the anchor.
#pragma once

#include "kernel/reduction.hpp"
#include "kernel/support/stop.hpp"

namespace cledit::detail {

// The paper's three stand-ins. Only the first can be logged to a proof.
struct StandIn {
  enum class Form {
    kVertex,  // Step 3: one vertex.
    kClique,  // Step 3U, for an unweighted graph: a clique.
    kPath,    // Step 3R: as step 3, but two vertices where one would need an edge lighter than `one`.
  };
  Form form = Form::kVertex;
  Weight one = 1;
};

// Applies the rule until no vertex is reducible, and returns true, or until `stop`.
bool reduce_to_kernel(Reduction& reduction, StandIn stand_in = {}, const Stop& stop = {});

// The paper's size bound: a graph without reducible vertices or zero weights costs at least half its
// number of vertices. Returns 0 for a graph with zero weights.
Weight kernel_size_bound(const Graph& kernel);

}  // namespace cledit::detail
