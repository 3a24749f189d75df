// The state of a solve as bytes, for checkpoints and other ranks. docs/long-runs.md has the format.
//
// What a result rests on is fixed by that. Whatever only speeds the work up is a hint, which a reader can
// skip.
#pragma once

#include "branching/tree/region_board.hpp"
#include "solver/schedule/state.hpp"
#include "solver/schedule/wire.hpp"

namespace cledit::detail {

// Raise this whenever the fields of a hint change. Stored hints of another layout are then dropped.
inline constexpr int kHintLayout = 1;

// How the bytes were written.
struct Dialect {
  int version = 2;
  bool has_own_hints = true;
};

// Each is defined for Reduction pointers, ScheduleState, ComponentState, RemoteTask, RegionTask and
// SolvedRegion.
template <class Value>
void pack(Packer& out, const Value& value);

// Proofs become siblings of `proof`.
template <class Value>
Value unpack(Unpacker& in, const ProofLog& proof, Dialect dialect = {});

}  // namespace cledit::detail
