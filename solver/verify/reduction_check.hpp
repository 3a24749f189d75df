// The reductions of a certificate. Each checks its condition, or throws Rejection, and then changes the
// graph without raising the cost of its cheapest solution (docs/certificates.md). Each lifts the limits on
// clusters under which it is unsafe.
#pragma once

#include "solver/verify/packing_check.hpp"

namespace cledit::detail::verify {

// The most vertices on which a step may take time quadratic in their number.
inline constexpr std::size_t kMostDenseGroup = 8192;

void merge_twins(ProofGraph& graph, const Group& twins);
void merge_neighbourhood(ProofGraph& graph, Vertex v);
void forbid_heavy(ProofGraph& graph, Vertex u, const Group& others);
void forbid_oversize(ProofGraph& graph, Vertex u, const Group& others);
// The first vertices of the pairs ascend.
void merge_dominant(ProofGraph& graph, const std::vector<Pair>& edges);
// `packed` is the bound of `packing`.
void isolate(ProofGraph& graph, const Group& cluster, const StatedPacking& packing, Exact packed);
// Returns the part, and takes it out of `graph`.
ProofGraph detach(ProofGraph& graph, const Group& part);
// The same for a block, whose anchor stays.
ProofGraph detach_block(ProofGraph& graph, const Group& block, Vertex anchor);

}  // namespace cledit::detail::verify
