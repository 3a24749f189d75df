// The work on one connected component, cut into tasks that any thread can run.
//
// Only run() may be called without the scheduler's lock. It touches nothing but its task, the incumbent and
// the bulletin, or the whole component if the task is the set-up.
#pragma once

#include <memory>
#include <optional>
#include <variant>

#include "kernel/reduction.hpp"
#include "solver/schedule/ranks.hpp"
#include "solver/schedule/subsolvers.hpp"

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
    NodePool::Setup tree;
  };
  struct SetUp {};
  struct Lent {
    Rank* rank;
    RemoteTask request;
    std::uint64_t seed;
    std::optional<ComponentState> answer;
  };
  struct Task {
    std::variant<SetUp, Subsolvers::Task, Lent> what;
    Work quota = 0;
    Work work = 0;

    bool is_bound() const {
      const auto* const own = std::get_if<Subsolvers::Task>(&what);
      return own != nullptr && own->kind.role != SubsolverKind::kHeuristic;
    }
  };

  Component(const Source& source, const SolveSettings& settings, std::uint64_t seed, ProofLog proof)
      : source_(source), settings_(settings), random_(seed), proof_(std::move(proof)) {}

  std::optional<Task> take(Subsolvers::Offer offer);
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
  // Whether threads can share its bounds only round by round, because the tree has yet to branch.
  bool wants_team() const {
    return is_set_up_ && !settings_.heuristic && parts_->subsolvers.wants_team() && !is_done();
  }
  bool is_busy() const { return tasks_out_ > 0; }
  bool is_busy_here() const { return tasks_out_ > remote_tasks_out_; }
  bool has_started() const { return is_set_up_ && parts_->subsolvers.has_started(); }
  bool is_set_up() const { return is_set_up_; }
  std::optional<double> work_left() const {
    return is_set_up_ ? parts_->subsolvers.tree().work_left() : std::nullopt;
  }
  Work work() const { return work_; }
  Standing standing() const;
  // The techniques that last moved the cost and the bound.
  Technique cost_lowered_by() const;
  Technique bound_raised_by() const { return bound_raised_by_; }

  // These two need the component to be set up, and not busy here.
  std::shared_ptr<const Reduction> reduction() const { return parts_->reduction; }
  ComponentState state() const;
  // In place of the set-up.
  void resume(std::shared_ptr<const Reduction> reduction, const ComponentState& state);
  // It is done once its searches have reached their next nodes.
  void wind_down() { parts_->subsolvers.tree().wind_down(); }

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
    Parts(std::shared_ptr<const Reduction> reduced, Component& component);

    std::shared_ptr<const Reduction> reduction;
    Incumbent incumbent;
    Subsolvers subsolvers;
  };

  Work run(SetUp& set_up, Work quota, const Team& team);
  static Work run(Subsolvers::Task& task, Work quota, const Team& team) { return task.run(quota, team); }
  Work run(Lent& lent, Work quota, const Team& team);
  void take_back(SetUp& set_up, Work work);
  void take_back(Subsolvers::Task& task, Work work);
  void take_back(Lent& lent, Work work);

  Source source_;
  const SolveSettings& settings_;
  Random random_;
  ProofLog proof_;

  std::unique_ptr<Parts> parts_;
  bool is_set_up_ = false;
  bool is_broken_ = false;
  std::size_t tasks_out_ = 0;
  std::size_t remote_tasks_out_ = 0;
  Work work_ = 0;
  Work improved_at_ = 0;  // The work at which the cost last fell.
  Weight cost_ = kInfinite;
  Technique bound_raised_by_ = Technique::kTwins;
};

}  // namespace cledit::detail
