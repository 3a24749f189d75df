// A team whose members wait for their shares without sleeping.
//
// A round of the ascent forks dozens of times, often for less than a millisecond, and waking a thread can
// take as long.
#pragma once

#include "branching/team.hpp"

namespace cledit::detail {

// Calls `lead` with a team of `size` threads, taken from `threads`. It may fork into fewer shares, but not
// from within one. The leader does the shares of those members that have no core.
void lead_crew(const Team& threads, unsigned size, const std::function<void(const Team&)>& lead);

}  // namespace cledit::detail
