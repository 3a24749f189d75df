// Ways to combine two clusterings.
#pragma once

#include "kernel/model/clustering.hpp"

namespace cledit::detail {

// Gives the clusters of `donor` the labels of those of `base` that they overlap most, each label once. The
// others get labels from base.size() on.
Clustering aligned(const Clustering& base, const Clustering& donor);

// Takes the cheaper of the two in each region that neither has a cluster reaching out of, and `second`
// on a tie. The result is no dearer than either.
Clustering best_of_both(const Graph& graph, const Clustering& first, const Clustering& second);

// For clusterings whose large clusters reach everywhere, so that best_of_both() sees only one region. Takes
// over from `donor` each connected set of changes that lowers the cost of `base`.
Clustering graft(const Graph& graph, const Clustering& base, const Clustering& donor);

// Takes from each in turn its largest cluster, less the vertices that are taken already.
Clustering largest_in_turn(const Clustering& first, const Clustering& second);

// Keeps together what both keep together.
Clustering agreement(const Clustering& first, const Clustering& second);

}  // namespace cledit::detail
