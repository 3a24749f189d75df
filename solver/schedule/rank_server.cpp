#include "solver/schedule/rank_server.hpp"

#include <sstream>
#include "branching/tree/search.hpp"
#include "solver/schedule/scheduler.hpp"
#include "solver/schedule/state_format.hpp"

namespace cledit::detail {

std::string RankServer::answer(const std::string& request, const Stop& stop) try {
  std::ostringstream answer;
  answer.exceptions(std::ios::badbit);
  serve(request, stop, answer << char{kDone});
  return std::move(answer).str();
} catch (const std::bad_alloc&) {
  return {kOutOfMemory};
} catch (const std::exception& error) {
  return char{kFailed} + std::string(error.what());
}

void RankServer::serve(const std::string& request, const Stop& stop, std::ostream& answer) {
  std::istringstream message(request);
  Unpacker in(message);
  Packer out(answer);
  SolveSettings settings;
  const bool is_remote_task = in.next<bool>();
  in.get(settings.fractional);
  in.get(settings.heuristic);
  const ProofLog proof = in.next<bool>() ? ProofLog::recording() : ProofLog();
  in.get(settings.seed);
  Tuning::Given tuned;
  for (auto left = in.next<std::size_t>(); left > 0; --left) {
    std::string& value = tuned[in.next_text()];
    value = in.next_text();
  }
  const Tuning tuning(tuned);
  const WithContext with({&tuning});
  if (!is_remote_task) {
    SolvedRegion solved = solve_region(unpack<RegionTask>(in, proof), {memory_ / 2, stop}, settings.seed,
                                       proof, Search::start_inner);
    solved.proof = solved.proof.frozen();
    return pack(out, solved);
  }
  auto remote_task = unpack<RemoteTask>(in, proof);
  if (remote_task.graph) graph_ = remote_task.graph;
  remote_task.graph = graph_;
  Frontier& frontier = remote_task.state.frontier;
  for (const std::shared_ptr<const Branch>& branch : frontier.branches) frontier.proof.include(branch->proof);
  settings.stop = stop;
  settings.threads = threads_;
  settings.memory = memory_;
  pack(out, run_remote_task(remote_task, settings));
}

}  // namespace cledit::detail
