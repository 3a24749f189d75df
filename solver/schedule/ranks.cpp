#include "solver/schedule/ranks.hpp"

#include <sstream>
#include <stdexcept>
#include <utility>

#include "solver/schedule/state_format.hpp"

namespace cledit::detail {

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
