// The state of a solve as bytes. Checkpoints hold them, so a change to their layout makes a new version of
// that format.
#pragma once

#include "branching/tree/region_board.hpp"
#include "solver/schedule/state.hpp"
#include "solver/schedule/wire.hpp"

namespace cledit::detail {

// Each is defined for Reduction pointers, ScheduleState, ComponentState, RemoteTask, RegionTask and
// SolvedRegion.
template <class Value>
void pack(Packer& out, const Value& value);

// Proofs become siblings of `proof`.
template <class Value>
Value unpack(Unpacker& in, const ProofLog& proof);

}  // namespace cledit::detail
