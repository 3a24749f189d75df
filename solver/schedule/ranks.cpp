#include "solver/schedule/ranks.hpp"

#include <algorithm>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "kernel/techniques/tuning.hpp"
#include "solver/schedule/state_format.hpp"

namespace cledit::detail {
namespace {

// A remote task is this share of what each rank has done so far, within these limits.
constexpr double kRemoteTaskShare = 0.03;
constexpr double kShortestRemoteTask = 2e7;
constexpr double kLongestRemoteTask = 5e9;
// An answer takes the first rank about this much work, and that rank has to keep up with all others.
constexpr double kRemoteTaskPerRank = 1e6;
CLEDIT_PARAMETER(double, kHeuristicRemoteTaskFactor, 30, 1, 100,
                 "under --heuristic, the factor on the work that is sent to another rank");

}  // namespace

// Short remote tasks multiply the branches quickly, and long ones save messages.
Work remote_quota(Work work, bool is_short_of_branches, const SolveSettings& settings) {
  const auto ranks = static_cast<double>(settings.long_run.ranks.size() + 1);
  const double due =
      std::max(kRemoteTaskShare * static_cast<double>(work) / ranks, kRemoteTaskPerRank * ranks);
  const double quota = std::clamp(due, kShortestRemoteTask, kLongestRemoteTask);
  if (settings.heuristic) return static_cast<Work>(kHeuristicRemoteTaskFactor() * quota);
  return static_cast<Work>(is_short_of_branches ? std::max(kShortestRemoteTask, quota / 8) : quota);
}

template <class Answer, class Request>
Answer Rank::ask(const Request& request, std::uint64_t seed, const ProofLog& proof) {
  std::ostringstream message;
  Packer out(message);
  for (const bool flag : {std::is_same_v<Request, RemoteTask>, settings_.fractional, settings_.heuristic,
                          static_cast<bool>(proof)})
    out.put(flag);
  out.put(seed);
  const Tuning::Given tuned = context.tuning == nullptr ? Tuning::Given() : context.tuning->given();
  out.put(tuned.size());
  for (const auto& [name, value] : tuned) {
    out.put_text(name);
    out.put_text(value);
  }
  pack(out, request);
  std::istringstream answer(courier_(std::move(message).str(), settings_.stop));
  const int outcome = answer.get();
  if (outcome == kOutOfMemory) throw std::bad_alloc();
  if (outcome != kDone) throw std::runtime_error("another rank has failed: " + answer.str().substr(1));
  Unpacker in(answer);
  return unpack<Answer>(in, proof);
}

ComponentState Rank::run(RemoteTask remote_task, std::uint64_t seed, const ProofLog& proof) {
  if (std::exchange(last_graph_, remote_task.graph).lock() == remote_task.graph) remote_task.graph.reset();
  return ask<ComponentState>(remote_task, seed, proof);
}

SolvedRegion Rank::run(const RegionTask& task, std::uint64_t seed, const ProofLog& proof) {
  return ask<SolvedRegion>(task, seed, proof);
}

}  // namespace cledit::detail
