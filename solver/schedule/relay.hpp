// The provers of one component. Each kind runs until it stalls, and hands its bound and a warm start to the
// next. The last kind is the search, of which several can run, each on a branch of its own.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "branching/provers.hpp"
#include "solver/schedule/open_nodes.hpp"
#include "solver/schedule/state.hpp"

namespace cledit::detail {

// The memory for what provers need beside their packings, which all components draw on.
struct MemoryPool {
  std::size_t capacity = 0;
  std::size_t used = 0;
};

class Relay {
  struct Runner {
    std::unique_ptr<Prover> prover;
    ProofLog proof;
    bool is_probe = false;  // It searches one node, which had the least bound.
  };

 public:
  // A stretch of work for one prover, which any thread can run without a lock.
  class Leg {
   public:
    Work run(Work quota, Assignment assignment, const Team& team);

   private:
    friend class Relay;

    const ProverKind* kind_ = nullptr;  // If the prover is still to be started.
    Runner runner_;                     // Until then, the one before it.
    OpenNodes::Item branch_;            // Where it starts, if that is not the root.
    bool splits_ = false;
    bool winds_down_ = false;
    Branches given_away_;
    Work work_ = 0;
    Weight known_bound_ = 0;
    std::uint64_t nodes_before_ = 0;
  };
  struct Setup {
    bool fractional;
    unsigned threads;
    std::size_t other_ranks;
    std::size_t shelf_bytes;
  };

  Relay(const Graph& graph, const Setup& setup, MemoryPool& pool, ProofLog proof);

  // Nothing if all provers are out or have stalled.
  std::optional<Leg> take();
  void give_back(Leg leg);
  // A branch for another rank, or all of a component that has not been started.
  OpenNodes::Item lend(Weight cutoff);
  // What became of it. Without an `answer`, nothing did.
  void take_back(const OpenNodes::Item& branch, const Frontier* answer);

  // No leg may be out. A branch that is lent counts as open.
  Frontier sketch() const;
  // Goes on from the branches of `frontier`, whose proof the caller has placed.
  void adopt(const Frontier& frontier);
  // From now on each search ends at its next node, and none starts after the first.
  void wind_down() { winds_down_ = true; }
  // Ends the proofs of the provers, and frees them. No leg may be out.
  void finish();
  // Frees the provers, whose proofs are lost.
  void give_up();

  Weight bound() const { return bound_; }
  bool has_started() const { return next_kind_ > 0 || !lent_.empty(); }
  bool is_busy() const { return !bounds_out_.empty() || !lent_.empty(); }
  // Whether no prover is left that could ever run.
  bool is_exhausted() const {
    return is_idle() && shelf_.empty() && (is_searching() || next_kind_ == plans_.size());
  }
  bool is_wound_down() const { return winds_down_ && (is_exhausted() || (is_idle() && has_searched_)); }
  bool wants_team() const { return wants_team_; }
  // Whether the shelf has too few branches for the other ranks.
  bool is_short_of_branches() const { return shelf_.all().size() < setup_.other_ranks; }
  std::optional<double> work_left() const { return model_.work_left(); }
  // Only the nodes count before finish().
  const SearchStatistics& statistics() const { return statistics_; }

 private:
  struct Plan {
    const ProverKind* kind;
    bool suits;
    std::size_t bytes;
  };

  std::optional<Leg> start_next_kind();
  std::optional<Leg> take_in_tree();
  Leg start_search(OpenNodes::Item branch, bool is_probe);
  Leg go_on(const std::deque<Runner>::iterator& runner, bool splits);
  OpenNodes::Item whole(const ProofLog& place) const;
  void retire(const Prover& prover);
  void update_bound();
  bool is_idle() const { return !is_busy() && waiting_.empty(); }
  bool is_searching() const { return next_kind_ > 0 && plans_[next_kind_ - 1].kind->is_search; }
  bool has_room_for(std::size_t kind) const {
    return kind < plans_.size() && pool_.used + plans_[kind].bytes <= pool_.capacity;
  }
  void hold_memory_for(std::size_t provers);

  std::vector<Plan> plans_;  // For the kinds that can take the graph.
  Setup setup_;
  MemoryPool& pool_;
  ProofLog whole_proof_;
  ProofLog proof_;  // Where the next kind goes on.

  std::size_t next_kind_ = 0;  // The provers at hand are of the kind before this one.
  std::deque<Runner> waiting_;
  std::unique_ptr<Prover> stalled_;  // Kept for its warm start.
  std::vector<Weight> bounds_out_;   // Of the provers that legs hold.
  std::size_t provers_ = 0;          // How many it holds memory for.

  OpenNodes shelf_;
  Branches lent_;
  TreeModel model_;
  double probe_credit_;  // The work that probes are owed.
  bool has_lent_whole_ = false;
  bool has_searched_ = false;
  bool winds_down_ = false;

  Weight bound_ = 0;
  Weight least_left_ = kInfinite;  // The least bound of a search that has stalled.
  bool wants_team_ = false;
  SearchStatistics statistics_;
};

}  // namespace cledit::detail
