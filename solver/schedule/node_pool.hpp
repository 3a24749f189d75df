// The tree of one component: its open nodes, and the searches, threads and ranks that work on them.
#pragma once

#include <deque>
#include "branching/tree/search.hpp"
#include "solver/schedule/memory_pool.hpp"
#include "solver/schedule/open_nodes.hpp"
#include "solver/schedule/state.hpp"

namespace cledit::detail {

class NodePool {
  struct Runner {
    std::unique_ptr<Search> search;
    MemoryPool::Reservation memory;
    ProofLog proof;
    bool is_best_first = false;  // It searches one node, which had the least bound.
  };

 public:
  // A stretch of work for one search, which any thread can run without a lock.
  class Slice {
   public:
    Work run(Work quota, Assignment assignment, const Team& team);

   private:
    friend class NodePool;
    Runner runner_;
    Form form_{};                     // These three are for a search that is still to be started:
    OpenNodes::Item branch_;          // at this branch,
    std::unique_ptr<Prover> before_;  // or at the root, with the warm start of this.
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
    std::size_t open_bytes;
  };
  // Logs that are not ended, each with what would end it.
  using Endings = std::vector<std::pair<ProofLog, ProofLog>>;

  NodePool(const Graph& graph, const Setup& setup, MemoryPool& memory);

  bool can_ever_start() const { return bytes_ <= memory_.capacity(); }
  bool has_room() const { return memory_.has_room_for(bytes_); }
  bool has_started() const { return has_started_; }
  // The search of the root. It needs room, and `proof` holds `bound`.
  Slice start(std::unique_ptr<Prover> before, Weight bound, ProofLog proof);
  // Nothing if all searches are out, and no other can start.
  std::optional<Slice> take();
  void give_back(Slice slice);

  // An open node for another rank, or nothing. It counts as open until take_back().
  OpenNodes::Item lend(Weight cutoff);
  // What became of it has to be adopted next.
  void take_back(const OpenNodes::Item& branch) { std::erase(lent_, branch); }
  // Goes on from the branches of `frontier`, whose proof the caller has placed.
  void adopt(const Frontier& frontier);
  // Has each search prove what it has reached. No slice may be out.
  void record_bounds();
  // All but its proof. No slice may be out.
  Frontier sketch(Endings& endings) const;

  // From now on each search ends at its next node, and none starts after the first.
  void wind_down() { winds_down_ = true; }
  // Ends the proofs of the searches, and frees them. No slice may be out.
  void finish();
  // Frees the searches, whose proofs are lost.
  void give_up() { waiting_.clear(); }

  Weight bound() const { return bound_; }
  Technique raised_by() const { return raised_by_; }
  bool is_busy() const { return !bounds_out_.empty() || !lent_.empty(); }
  bool is_exhausted() const { return is_idle() && open_.empty(); }
  bool is_wound_down() const { return winds_down_ && is_idle() && has_searched_; }
  bool wants_team() const { return wants_team_; }
  // Whether there are too few open nodes for the other ranks.
  bool is_short_of_branches() const { return open_.all().size() < setup_.other_ranks; }
  std::optional<double> work_left() const { return model_.work_left(); }
  // Only the nodes count before finish().
  const SearchStatistics& statistics() const { return statistics_; }

 private:
  Slice start_search(Weight bound, ProofLog proof);
  Slice start_at(OpenNodes::Item branch, bool is_best_first);
  Slice go_on(const std::deque<Runner>::iterator& runner, bool splits);
  void update_bound();
  bool is_idle() const { return !is_busy() && waiting_.empty(); }

  Setup setup_;
  MemoryPool& memory_;
  Form form_;
  std::size_t bytes_;  // Of each search.

  OpenNodes open_;
  Branches lent_;
  std::deque<Runner> waiting_;
  std::vector<Weight> bounds_out_;   // Of the searches that slices hold.
  Weight closed_bound_ = kInfinite;  // The least bound of a search that has stalled.
  Weight bound_ = 0;
  Technique raised_by_ = Technique::kBranching;
  double best_first_credit_;  // The work that best-first steps are owed.

  bool has_started_ = false;
  bool has_searched_ = false;
  bool winds_down_ = false;
  bool wants_team_ = false;
  TreeModel model_;
  SearchStatistics statistics_;
};

}  // namespace cledit::detail
