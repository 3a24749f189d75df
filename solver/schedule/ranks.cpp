#include "solver/schedule/ranks.hpp"

#include <sstream>
#include <stdexcept>
#include <utility>

#include "solver/schedule/scheduler.hpp"
#include "solver/schedule/state_format.hpp"

namespace cledit::detail {
namespace {

// The first byte of an answer.
constexpr char kDone = 'd';
constexpr char kOutOfMemory = 'm';
constexpr char kFailed = 'f';

}  // namespace

template <class Answer, class Request>
Answer Rank::ask(const Request& request, std::uint64_t seed, const ProofLog& proof) {
  std::ostringstream message;
  Packer out(message);
  for (const bool flag : {std::is_same_v<Request, RemoteTask>, settings_.fractional, settings_.heuristic,
                          static_cast<bool>(proof)})
    out.put(flag);
  out.put(seed);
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

std::string RankServer::answer(const std::string& request, const Stop& stop) try {
  std::ostringstream answer;
  answer.exceptions(std::ios::badbit);
  serve(request, stop, answer << kDone);
  return std::move(answer).str();
} catch (const std::bad_alloc&) {
  return {kOutOfMemory};
} catch (const std::exception& error) {
  return kFailed + std::string(error.what());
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
  if (!is_remote_task) {
    SolvedRegion solved =
        solve_region(unpack<RegionTask>(in, proof), {memory_ / 2, stop}, settings.seed, proof);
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
