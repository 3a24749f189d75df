// Multilevel local search, as in Louvain and Leiden (Traag, Waltman and van Eck 2019).
//
// Moves groups of vertices, where single moves cannot shift a long border. Neighbours in one cluster are
// merged into groups, those into larger ones, and so on up to whole clusters. On each level, improving moves
// are made. So it also joins clusters and splits them.
#pragma once

#include "kernel/model/graph.hpp"
#include "kernel/support/random.hpp"
#include "kernel/support/work.hpp"

namespace cledit::detail {

// Improves `clustering`, and returns the work done.
Work descend_on_all_levels(const Graph& graph, Clustering& clustering, Random& random, const Stop& stop);

}  // namespace cledit::detail
