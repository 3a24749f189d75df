// The work on one connected component, cut into tasks that any thread can run.
//
// Only run() may be called without the scheduler's lock. It touches nothing but its task and the incumbent,
// or the whole component if the task is the set-up.
#pragma once

#include <memory>
#include <optional>

#include "kernel/reduction.hpp"
#include "solver/schedule/improvers.hpp"
#include "solver/schedule/policy.hpp"
#include "solver/schedule/portfolio.hpp"
#include "solver/schedule/ranks.hpp"

namespace cledit::detail {

class Component {
 public:
  struct Source {
    const Graph& graph;
    std::span<const Vertex> vertices;
    std::span<const Vertex> positions;
    const Clustering& start;  // Of the whole graph.
    Weight start_cost;        // Of this component.
    Weight ceiling;           // Solutions from this cost on are of no interest.
    std::size_t packing_bytes;
    RegionBoard* board;
  };
  struct SetUp {};
  using Improving = Improvers::Slice;
  struct Lent {
    Rank* rank;
    RemoteTask request;
    std::optional<ComponentState> answer;
  };
  struct Task {
    std::variant<SetUp, Improving, Portfolio::Slice, Lent> what;
    Work quota = 0;
    std::size_t packing_bytes = 0;
    std::uint64_t seed = 0;
    Work work = 0;

    bool is_proof() const { return std::holds_alternative<Portfolio::Slice>(what); }
  };

  Component(const Source& source, const SolveSettings& settings, MemoryPool& pool, std::uint64_t seed,
            ProofLog proof);

  // With `spare`, a thread has nothing better to do, and gets local search beyond its share.
  std::optional<Task> take(bool spare);
  // Whether take() would put the local search before the proof.
  bool is_local_search_due() const;
  // Work for another rank, if there is any worth sending.
  std::optional<Task> take_remote_task(Rank& rank);
  void run(Task& task, const Team& team);
  void give_back(Task task);
  // Ends a task that threw, and frees what the searches hold.
  void give_up(Task task);
  // Keeps the solution and the bound, and does no more. A call that throws has this effect too.
  void break_off();

  // Whether there is nothing more to be gained.
  bool is_done() const;
  // Whether its proof is one large packing, which threads can only share round by round.
  bool wants_team() const;
  bool is_busy() const { return tasks_out_ > 0; }
  bool is_busy_here() const { return tasks_out_ > remote_tasks_out_; }
  bool has_started() const { return is_set_up_ && parts_->portfolio.has_started(); }
  bool is_set_up() const { return is_set_up_; }
  std::optional<double> work_left() const {
    return is_set_up_ ? parts_->portfolio.tree().work_left() : std::nullopt;
  }
  Work work() const { return is_set_up_ ? parts_->policy.work() : 0; }
  Standing standing() const;
  // The techniques that last moved the two.
  Technique cost_lowered_by() const;
  Technique bound_raised_by() const { return bound_raised_by_; }

  // These two need it to be set up, and not busy here.
  std::shared_ptr<const Reduction> reduction() const { return parts_->reduction; }
  ComponentState state() const;
  // In place of the set-up.
  void resume(std::shared_ptr<const Reduction> reduction, const ComponentState& state);
  // It is done once its searches have reached their next nodes.
  void wind_down() { parts_->portfolio.wind_down(); }

  // So that state() holds the bound that finish() would give. No task may be out.
  void record_bounds();
  // Ends the proof, and frees the searches. No task may be out.
  void finish();
  // Of the source's vertices, by position.
  Clustering clustering() const;
  SearchStatistics statistics() const;
  // Empty if the work broke off in the middle of a step.
  ProofLog proof() const { return is_broken_ ? ProofLog() : proof_; }

 private:
  // What the set-up makes. Costs and bounds in it are those of the reduced graph.
  struct Parts {
    Parts(std::shared_ptr<const Reduction> reduced, const Component& component);

    std::shared_ptr<const Reduction> reduction;
    Incumbent incumbent;
    Portfolio portfolio;
    Policy policy;
  };

  std::optional<Task> take_proof();
  std::optional<Task> take_local_search();
  Task dispatched(Task task);
  Work run(SetUp& set_up, const Task& task, const Team& team);
  Work run(Improving& improving, const Task& task, const Team& team);
  Work run(Portfolio::Slice& slice, const Task& task, const Team& team);
  Work run(Lent& lent, const Task& task, const Team& team);
  void take_back(SetUp& set_up, Work work);
  void take_back(Improving& improving, Work work);
  void take_back(Portfolio::Slice& slice, Work work);
  void take_back(Lent& lent, Work work);

  Source source_;
  const SolveSettings& settings_;
  MemoryPool& pool_;
  Random random_;
  ProofLog proof_;

  std::unique_ptr<Parts> parts_;
  bool is_set_up_ = false;
  bool is_broken_ = false;
  std::size_t tasks_out_ = 0;
  std::size_t remote_tasks_out_ = 0;
  Improvers improvers_;
  Weight cost_ = kInfinite;
  Technique bound_raised_by_ = Technique::kTwins;
};

}  // namespace cledit::detail
