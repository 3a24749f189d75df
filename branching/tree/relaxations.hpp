// Chooses the relaxation of a search.
#pragma once

#include "branching/tree/node_state.hpp"
#include "branching/tree/relaxation.hpp"

namespace cledit::detail {

std::unique_ptr<Relaxation> make_relaxation(NodeState& at);

}  // namespace cledit::detail
