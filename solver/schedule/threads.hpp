// The one place that starts threads.
#pragma once

#include "branching/team.hpp"

namespace cledit::detail {

// Runs share 0 of the job on the calling thread and each other share on a new thread, and waits for all. If
// the system refuses a thread, its share runs after share 0, so no share may wait for another to start. What
// a share throws reaches the caller.
void run_on_threads(unsigned count, const Team::Job& job);

}  // namespace cledit::detail
