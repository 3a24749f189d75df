// Which component gets the next piece of work, and what they have reached together. It knows nothing of
// threads.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "branching/tree/region_board.hpp"
#include "solver/schedule/component.hpp"

namespace cledit::detail {

class Agenda {
  struct Entry {
    Vertex index;
    std::unique_ptr<Component> component;
    Standing counted;            // Its share in the total standing.
    const Rank* rank = nullptr;  // The one that it has been set up for.
  };

 public:
  struct Job {
    Entry* entry;
    Component::Task task;

    Component& component() const { return *entry->component; }
  };

  // As for solve_components(). `settings` outlives it.
  Agenda(const Graph& graph, const Clusters& components, const Clustering& start, Weight paid,
         const SolveSettings& settings, ProofLog proof);

  // `action` is shown each component just before its searches are freed.
  void on_retire(std::function<void(const Component&)> action) { on_retire_ = std::move(action); }
  void resume(const ScheduleState& state);

  std::optional<Job> next_job(Subsolvers::Offer offer);
  // A set-up runs here, before its component goes to the rank.
  std::optional<Job> next_remote_task(Rank& rank, bool may_set_up);
  // After each job, once its task is given back.
  void settle(Entry& entry);
  RegionBoard& board() { return board_; }

  const Standing& standing() const { return results_.standing; }
  Clustering clustering() const;
  bool is_empty() const { return active_.empty() && waiting_.empty(); }
  // What is still running can no longer matter.
  bool is_proven() const { return waiting_.empty() && standing().bound >= standing().cost; }
  // Whether all that is left is one packing.
  bool wants_team() const {
    return waiting_.empty() && active_.size() == 1 && active_.begin()->second.component->wants_team();
  }
  bool is_busy_here() const;
  std::optional<double> work_left() const;
  // No task may be running on this rank.
  ScheduleState state() const;
  // Before the last state is taken, so that this holds the bound that finish() gives.
  void record_bounds();
  // No job may be out.
  ComponentResults finish();

 private:
  // By the work had so far, relative to what is due.
  using Queue = std::map<std::pair<double, Vertex>, Entry>;

  std::optional<Job> take_first(Subsolvers::Offer offer, double last_turn);
  Entry& activate(Vertex index);
  void requeue(Queue::iterator place);
  void count(Entry& entry);
  void end_work(Component& component) const;
  void place_clusters(const Entry& entry, Clustering& whole) const;
  void retire(Queue::iterator place);

  const Graph& graph_;
  const Clusters& components_;
  const Clustering start_;
  const SolveSettings& settings_;
  ProofLog proof_;
  MemoryPool pool_;
  RegionBoard board_;
  Weight ceiling_;
  std::vector<Weight> start_cost_;
  std::vector<std::size_t> size_;
  std::vector<Weight> finished_bound_;
  std::size_t open_size_ = 0;

  std::deque<Vertex> waiting_;  // The smallest last.
  Queue active_;
  std::vector<double> turn_;  // The place of each active component in the queue.
  std::function<void(const Component&)> on_retire_;
  ComponentResults results_;
};

}  // namespace cledit::detail
