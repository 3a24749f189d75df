// The one place that starts threads.
#pragma once

#include "branching/team.hpp"
#include "solver/schedule/machine.hpp"

namespace cledit::detail {

// Its shares run at once only as far as cores are free, so none may wait for another to start. What a share
// throws reaches the caller.
Team make_team(unsigned size);

// Its shares all run at once, whatever the cores. That is for shares that mostly wait.
Team make_waiting_team(unsigned size);

}  // namespace cledit::detail
