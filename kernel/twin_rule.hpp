// Merging critical cliques (Guo 2009).
//
// Twins are vertices whose rows agree at every third vertex, and whose own pair weighs at least 0.
// Moving all twins of a class to the cluster that suits one of them best loses nothing, so some
// optimal solution keeps them together.
#pragma once

#include "kernel/reduction.hpp"

namespace cledit::detail {

// Merges each class of twins. The graph has no infinite edges.
void merge_twins(Reduction& reduction);

}  // namespace cledit::detail
