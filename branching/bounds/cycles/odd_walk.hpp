// The odd cycle inequalities of maximum cut (Barahona and Mahjoub 1986).
#pragma once

#include <vector>

#include "kernel/proof/packing.hpp"

namespace cledit::detail {

// `walk` is a closed walk as in an odd cycle (kernel/proof/packing.hpp), but may meet a vertex again. This
// leaves a part that is odd and meets each vertex once, or nothing if that has fewer than three vertices.
// With only one step that crosses, it becomes a plain cycle, which holds for any number of clusters.
void shorten_odd_walk(std::vector<Term>& walk);

}  // namespace cledit::detail
