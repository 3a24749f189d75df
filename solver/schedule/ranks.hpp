// The requests between ranks, whatever carries them. The first rank holds all state, and the others run
// remote tasks with a scheduler of their own, so the loss of one loses only its remote task.
#pragma once

#include <memory>
#include <string>

#include "branching/tree/region_board.hpp"
#include "solver/schedule/state.hpp"
#include "solver/settings.hpp"

namespace cledit::detail {

// A smaller component is not sent to another rank.
inline constexpr unsigned kLeastArcsForRemoteTask = 200;

// The work for each thread of another rank, on a component that has had `work` so far.
Work remote_quota(Work work, bool is_short_of_branches, const SolveSettings& settings);

// The first byte of an answer.
enum Answered : char { kDone = 'd', kOutOfMemory = 'm', kFailed = 'f' };

// Another rank, as the scheduler sees it. It does one thing at a time.
class Rank {
 public:
  Rank(const Courier& courier, const SolveSettings& settings) : courier_(courier), settings_(settings) {}

  // The proofs in what these return are siblings of `proof`.
  ComponentState run(RemoteTask remote_task, std::uint64_t seed, const ProofLog& proof);
  SolvedRegion run(const RegionTask& task, std::uint64_t seed, const ProofLog& proof);

 private:
  template <class Answer, class Request>
  Answer ask(const Request& request, std::uint64_t seed, const ProofLog& proof);

  const Courier& courier_;
  const SolveSettings& settings_;
  std::weak_ptr<const Graph> last_graph_;
};

}  // namespace cledit::detail
