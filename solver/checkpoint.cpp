#include "solver/checkpoint.hpp"

#include <array>
#include <string>
#include <utility>

#include "solver/schedule/state_format.hpp"

namespace cledit::detail {
namespace {

// Each with the words for a checkpoint that differs in it.
auto identity_of(const Instance& instance, const SolveSettings& settings) {
  using Mark = std::pair<std::uint64_t, const char*>;
  const Budget budget = settings.budget.value_or(Budget{-2, -2});
  return std::array{
      Mark{instance.graph->size(), "another graph"},
      Mark{fingerprint(instance), "another graph, or other weights or constraints"},
      Mark{settings.certify, settings.certify ? "a run without --certificate" : "a run with --certificate"},
      Mark{settings.heuristic, settings.heuristic ? "a run without --heuristic" : "a run with --heuristic"},
      Mark{settings.fractional, "a run with another --bound"},
      Mark{settings.seed, "a run with another --seed"},
      Mark{budget.enough, "a run with another --budget"},
      Mark{budget.most, "a run with another --budget"}};
}

}  // namespace

void write_checkpoint(std::ostream& stream, const Instance& instance, const SolveSettings& settings,
                      const StoredSolve& checkpoint) {
  Packer out(stream);
  for (const auto& [value, words] : identity_of(instance, settings)) out.put(value);
  out.put(kHintLayout);
  out.put(checkpoint.kernel_vertices);
  out.put(checkpoint.kernel_edges);
  pack(out, checkpoint.reduction);
  pack(out, checkpoint.schedule);
  checkpoint.schedule.proof.require_whole();
}

StoredSolve read_checkpoint(std::istream& stream, int version, const Instance& instance,
                            const SolveSettings& settings) {
  Unpacker in(stream);
  for (const auto& [value, words] : identity_of(instance, settings)) {
    if (in.next<std::uint64_t>() != value) throw BadState(std::string("it is the checkpoint of ") + words);
  }
  const Dialect dialect{version, version > 1 && in.next<int>() == kHintLayout};
  StoredSolve checkpoint;
  in.get(checkpoint.kernel_vertices);
  in.get(checkpoint.kernel_edges);
  checkpoint.reduction = unpack<std::shared_ptr<const Reduction>>(in, {}, dialect);
  checkpoint.schedule =
      unpack<ScheduleState>(in, settings.certify ? ProofLog::recording() : ProofLog(), dialect);
  return checkpoint;
}

}  // namespace cledit::detail
