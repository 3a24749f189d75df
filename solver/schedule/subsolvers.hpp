// The subsolvers of one component: those of the table of techniques, and then the tree.
//
// The tree proves its bound in the component's proof. Each other bound has a proof of its own, and the best
// of those is placed ahead of the tree's, where the graph is still whole.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "solver/schedule/allocator.hpp"
#include "solver/schedule/node_pool.hpp"

namespace cledit::detail {

class Subsolvers {
 public:
  // What a free thread is willing to do.
  enum class Offer {
    kDueHeuristic,  // It would otherwise help with a packing.
    kDueWork,       // Any bound, or a heuristic whose turn it is.
    kAnyWork,       // It would otherwise be idle.
  };
  // Any thread can run it without the scheduler's lock.
  struct Task {
    std::size_t index;
    SubsolverKind kind;
    std::unique_ptr<Assignment> assignment;
    std::unique_ptr<Subsolver> subsolver;  // run() starts one if this is null.
    Weight cost_gain = 0;
    bool wants_team = false;

    Work run(Work quota, Team team);
  };

  // `settings` outlives them. They have no task before adopt().
  Subsolvers(Incumbent& incumbent, const SolveSettings& settings, const NodePool::Setup& setup,
             std::uint64_t seed, ProofLog proof);

  // Starts from a checkpoint or from scratch. The caller has placed the proof of `frontier`.
  void adopt(Frontier frontier);
  std::optional<Task> take(Offer offer);
  void give_back(Task task, Work work);

  // A branch for another rank, or the whole component if no bound has started on it.
  OpenNodes::Item lend();
  // Without an `answer`, the branch is open as before.
  void take_back(const OpenNodes::Item& branch, const Frontier* answer);

  // No task may be out for these three. record_bounds() has every bound prove what it has reached, so that a
  // sketch has the bound that finish() gives.
  void record_bounds();
  Frontier sketch() const;
  void finish();
  // Frees all subsolvers. The proofs of those that were running are lost.
  void clear();

  Weight bound() const { return std::max(side_bound_, tree_.bound()); }
  Technique raised_by() const { return raised_by_; }
  bool has_started() const { return has_started_; }
  // Whether a bound is running, or could run now or when there is memory.
  bool has_open_bound() const;
  bool has_open_heuristic() const;
  bool is_wound_down() const { return tree_.is_wound_down() && !has_open(SubsolverKind::kBound); }
  // Whether each open bound has rounds that are large enough for threads to share.
  bool wants_team() const;
  NodePool& tree() { return tree_; }
  const NodePool& tree() const { return tree_; }

 private:
  struct Member {
    SubsolverKind kind;
    std::vector<std::unique_ptr<Subsolver>> idle{};  // Its copies that are in no task.
    unsigned running = 0;
    bool is_over = false;
    bool wants_team = false;
  };

  bool has_task(std::size_t index) const;
  bool has_open(SubsolverKind::Role role) const;
  Task start_task(std::size_t index);
  void adopt_branches(Frontier frontier);
  void close(SubsolverKind::Role role);
  void read_bound(std::size_t index, const Subsolver& subsolver);
  ProofLog side_proof() const;

  Incumbent& incumbent_;
  const SolveSettings& settings_;
  std::size_t packing_bytes_;
  Random random_;
  ProofLog proof_;
  Bulletin bulletin_;
  NodePool tree_;
  std::vector<Member> members_;
  Allocator allocator_;

  std::optional<ProofLog> side_place_;  // None for a rank that was sent one branch of the tree.
  Weight side_bound_ = 0;               // The best but for the tree's.
  std::size_t side_leader_ = 0;         // The member that has proven it.
  ProofLog side_proof_;                 // Once that member is over.
  Weight packed_bound_ = 0;  // The packings go on from each other, so each is judged from the best of them.
  bool has_started_ = false;
  Technique raised_by_ = Technique::kRanks;
};

}  // namespace cledit::detail
