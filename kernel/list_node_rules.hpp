// The reductions at a node of the search that holds its graph as lists: the edge-cut rule
// (matrix_node_rule.hpp), and the two rules of dominance.hpp.
#pragma once

#include "kernel/proof/proof_log.hpp"
#include "kernel/rule_counts.hpp"
#include "kernel/support/work.hpp"
#include "kernel/working/sparse_graph.hpp"

namespace cledit::detail {

// Applies them in passes until a pass gains little, or until the stop. Unless it is stopped, each
// vertex that is left has an edge.
void reduce_list_node(SparseGraph& graph, ProofLog& proof, RuleCounts& counts, Meter& meter);

}  // namespace cledit::detail
