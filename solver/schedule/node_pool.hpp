// The tree of one component: its open nodes, and the searches, threads and ranks that work on them.
#pragma once

#include <deque>

#include "branching/tree/search.hpp"
#include "kernel/support/memory_pool.hpp"
#include "solver/schedule/open_nodes.hpp"
#include "solver/schedule/state.hpp"

namespace cledit::detail {

class NodePool {
 public:
  struct Setup {
    MemoryPool& memory;
    std::size_t packing_bytes;
    RegionBoard* board = nullptr;
  };
  // Logs that are not ended, each with what would end it.
  using Endings = std::vector<std::pair<ProofLog, ProofLog>>;

  // It has no node before adopt().
  NodePool(const Graph& graph, const SolveSettings& settings, const Setup& setup);

  // A subsolver that advances one of the searches in each task. Any number of them can work at once.
  std::unique_ptr<Subsolver> make_worker();

  // Goes on from the branches of `frontier`, whose proof the caller has placed.
  void adopt(const Frontier& frontier);
  // An open node for another rank, or nothing. The node counts as open until take_back().
  OpenNodes::Item lend(Weight cutoff);
  // What became of the node has to be adopted next.
  void take_back(const OpenNodes::Item& branch);

  // No task may be out for these three. A sketch lacks only its proof.
  void record_bounds();
  Frontier sketch(Endings& endings) const;
  // Ends the proofs of the searches, and frees them.
  void finish();
  // Frees the searches, whose proofs are lost. No task that is out may come back.
  void give_up();
  // From now on each search ends at its next node, and none starts after the first.
  void wind_down() { winds_down_ = true; }

  Weight bound() const { return bound_; }
  Technique raised_by() const { return raised_by_; }
  bool can_ever_start() const { return bytes_ <= memory_.capacity(); }
  // Whether the only node is a root that no search has seen, and whether another rank has that root.
  bool is_whole() const { return stage_ == Stage::kWhole; }
  bool is_lent_whole() const { return stage_ == Stage::kLentWhole; }
  bool is_exhausted() const { return is_idle() && (open_.empty() || !can_ever_start()); }
  bool is_wound_down() const { return winds_down_ && is_idle() && has_searched_; }
  bool winds_down() const { return winds_down_; }
  // Whether there are too few open nodes for the other ranks.
  bool is_short_of_branches() const { return open_.all().size() < other_ranks_; }
  std::optional<double> work_left() const { return model_.work_left(); }
  // Only the nodes count before finish().
  const SearchStatistics& statistics() const { return statistics_; }

 private:
  enum class Stage { kWhole, kLentWhole, kSearched };
  struct Runner {
    std::unique_ptr<Search> search;
    MemoryPool::Reservation memory;
    ProofLog proof;
    bool is_best_first = false;  // It searches one node, which had the least bound.
  };
  // One task.
  struct Slice {
    Runner runner;
    OpenNodes::Item branch{};  // Where the search starts, if it is new.
    bool splits = false;       // The search only gives a branch away.
    Weight bound = 0;          // This and the nodes are the search's before the task.
    std::uint64_t nodes = 0;
    Branches given_away{};
    Work work = 0;
  };
  class Worker;

  bool has_room() const { return memory_.has_room_for(bytes_); }
  bool can_start() const { return !open_.empty() && has_room() && !(winds_down_ && has_searched_); }
  bool is_idle() const { return bounds_out_.empty() && lent_.empty() && waiting_.empty(); }
  Slice take();
  Slice start_at(OpenNodes::Item branch, bool is_best_first);
  Slice go_on(const std::deque<Runner>::iterator& runner, bool splits);
  void give_back(Slice slice);
  void update_bound();

  unsigned threads_;
  std::size_t other_ranks_;
  MemoryPool& memory_;
  RegionBoard* board_;
  Form form_;
  std::size_t bytes_;  // Of each search.

  Stage stage_ = Stage::kSearched;
  OpenNodes open_;
  Branches lent_;
  std::deque<Runner> waiting_;
  std::vector<Weight> bounds_out_;   // Of the searches that are in a task.
  Weight closed_bound_ = kInfinite;  // The least bound of a search that has stalled.
  Weight bound_ = 0;
  Technique raised_by_ = Technique::kBranching;
  double best_first_credit_;  // The work that best-first steps are owed.

  bool has_searched_ = false;
  bool winds_down_ = false;
  TreeModel model_;
  SearchStatistics statistics_;
};

}  // namespace cledit::detail
