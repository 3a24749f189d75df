// The content of a checkpoint. It holds the kernel itself, so it does not rest on the reductions staying as
// they are. io/results/checkpoint_file.hpp adds the version and the checksum.
#pragma once

#include <memory>

#include "kernel/instance/instance.hpp"
#include "solver/schedule/state.hpp"
#include "solver/settings.hpp"

namespace cledit::detail {

struct StoredSolve {
  std::shared_ptr<const Reduction> reduction;
  std::size_t kernel_vertices = 0;
  std::size_t kernel_edges = 0;
  ScheduleState schedule;
};

// It starts with what identifies the instance and the options that bear on the proof.
void write_checkpoint(std::ostream& stream, const Instance& instance, const SolveSettings& settings,
                      const StoredSolve& checkpoint);

// Throws BadState if it is that of another solve.
StoredSolve read_checkpoint(std::istream& stream, int version, const Instance& instance,
                            const SolveSettings& settings);

}  // namespace cledit::detail
