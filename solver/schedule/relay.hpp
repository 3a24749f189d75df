// The provers of one component. Each kind runs until it stalls, and hands its bound and a warm start to the
// next.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "branching/provers.hpp"

namespace cledit::detail {

// The memory for what provers need beside their packings, which all components draw on.
struct MemoryPool {
  std::size_t capacity = 0;
  std::size_t used = 0;
};

class Relay {
 public:
  // A stretch of work for one prover, which any thread can run without a lock.
  class Leg {
   public:
    Work run(Work quota, Assignment assignment, const Team& team);

   private:
    friend class Relay;

    const ProverKind* kind_ = nullptr;  // If the prover is still to be started.
    std::unique_ptr<Prover> prover_;    // Until then, the one before it.
    std::unique_ptr<Prover> offspring_;
    bool may_split_ = false;
    Weight known_bound_ = 0;
    std::uint64_t nodes_before_ = 0;
  };

  Relay(const Graph& graph, bool fractional, unsigned threads, MemoryPool& pool);

  // Nothing if all provers are out or have stalled.
  std::optional<Leg> take();
  void give_back(Leg leg);
  // Ends the proofs of the provers, and frees them. No leg may be out.
  void finish();
  // Frees the provers, whose proofs are lost.
  void give_up();

  Weight bound() const { return bound_; }
  bool has_started() const { return next_kind_ > 0; }
  bool is_busy() const { return !bounds_out_.empty(); }
  // Whether no prover is left that could ever run.
  bool is_exhausted() const {
    return !is_busy() && waiting_.empty() && (is_searching() || next_kind_ == plans_.size());
  }
  bool wants_team() const { return wants_team_; }
  // Only the nodes count before finish().
  const SearchStatistics& statistics() const { return statistics_; }

 private:
  struct Plan {
    const ProverKind* kind;
    bool suits;
    std::size_t bytes;
  };

  std::optional<Leg> start_next_kind();
  void retire(const Prover& prover);
  void update_bound();
  bool is_searching() const { return has_started() && plans_[next_kind_ - 1].kind->is_search; }
  bool has_room_for(std::size_t kind) const {
    return kind < plans_.size() && pool_.used + plans_[kind].bytes <= pool_.capacity;
  }
  void hold_memory_for(std::size_t provers);

  std::vector<Plan> plans_;  // For the kinds that can take the graph.
  unsigned threads_;
  MemoryPool& pool_;

  std::size_t next_kind_ = 0;  // The provers at hand are of the kind before this one.
  std::deque<std::unique_ptr<Prover>> waiting_;
  std::unique_ptr<Prover> stalled_;  // Kept for its warm start.
  std::vector<Weight> bounds_out_;   // Of the provers that legs hold.
  std::size_t provers_ = 0;          // How many it holds memory for.

  Weight bound_ = 0;
  Weight least_left_ = kInfinite;  // The least bound of a search that has stalled.
  bool wants_team_ = false;
  SearchStatistics statistics_;
};

}  // namespace cledit::detail
