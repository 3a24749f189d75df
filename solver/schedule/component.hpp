// The work on one connected component, cut into tasks that any thread can run.
//
// Only run() may be called without the scheduler's lock. It touches nothing but its task and the incumbent,
// or the whole component if the task is the set-up.
#pragma once

#include <memory>
#include <optional>

#include "branching/incumbent/local_search.hpp"
#include "kernel/reduction.hpp"
#include "solver/schedule/policy.hpp"
#include "solver/schedule/ranks.hpp"
#include "solver/schedule/relay.hpp"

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
  // The set-up, unless it is local search, a leg of the proof or a remote task.
  struct Task {
    bool is_local_search = false;
    std::unique_ptr<LocalSearch> local_search;  // Made by the first task that needs it.
    std::optional<Relay::Leg> leg;
    Rank* rank = nullptr;  // If it is a remote task.
    RemoteTask remote_task;
    std::optional<ComponentState> answer;
    Work quota = 0;
    std::uint64_t seed = 0;
    Work work = 0;
  };

  Component(const Source& source, const SolveSettings& settings, MemoryPool& pool, std::uint64_t seed,
            ProofLog proof);

  // With `spare`, a thread has nothing better to do, and gets local search beyond its share.
  std::optional<Task> take(bool spare);
  // Local search for each of `count` threads if that is due, and else one task of the proof.
  std::vector<Task> take_for_team(unsigned count);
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
  bool has_started() const { return is_set_up_ && parts_->relay.has_started(); }
  bool is_set_up() const { return is_set_up_; }
  std::optional<double> work_left() const { return is_set_up_ ? parts_->relay.work_left() : std::nullopt; }
  Work work() const { return is_set_up_ ? parts_->policy.work() : 0; }
  Standing standing() const;

  // These two need it to be set up, and not busy here.
  std::shared_ptr<const Reduction> reduction() const { return parts_->reduction; }
  ComponentState state() const;
  // In place of the set-up.
  void resume(std::shared_ptr<const Reduction> reduction, const ComponentState& state);
  // It is done once its searches have reached their next nodes.
  void wind_down() { parts_->relay.wind_down(); }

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
    Relay relay;
    Policy policy;
  };

  std::optional<Task> take_proof();
  std::optional<Task> take_local_search();
  Task dispatched(Task task);
  void set_up();
  void end_remote_task(const Task& task);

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
  std::vector<std::unique_ptr<LocalSearch>> local_searches_;
  std::size_t local_searches_out_ = 0;
  Weight cost_ = kInfinite;
};

}  // namespace cledit::detail
