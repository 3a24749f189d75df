// The work on one connected component, cut into tasks that any thread can run.
//
// Only run() may be called without the scheduler's lock. It touches nothing but its task and the incumbent,
// or the whole component if the task is the set-up.
#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "branching/bounds/stars/sparse_packing.hpp"
#include "branching/incumbent/local_search.hpp"
#include "branching/search.hpp"
#include "kernel/reduction.hpp"
#include "solver/settings.hpp"

namespace cledit::detail {

// The memory for matrices, which all components draw on.
struct MatrixPool {
  std::size_t capacity = 0;
  std::size_t used = 0;
};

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
  };
  struct Task {
    enum class Kind { kSetUp, kImprove, kPack, kSearch } kind = Kind::kSetUp;
    Work quota = 0;
    std::uint64_t seed = 0;
    Weight known_bound = 0;
    std::unique_ptr<LocalSearch> improver;  // Each is made by the first task that needs it.
    std::unique_ptr<SparsePacking> packing;
    std::unique_ptr<Search> search;
    bool may_split = false;
    std::unique_ptr<Search> offspring;
    std::uint64_t nodes_before = 0;
    Work work = 0;
  };

  Component(const Source& source, const SolveSettings& settings, MatrixPool& pool, std::uint64_t seed,
            ProofLog proof);

  // With `spare`, a thread has nothing better to do, and gets local search beyond its share.
  std::optional<Task> take(bool spare);
  // Local search for each of `count` threads if that is due, and else one task of the proof.
  std::vector<Task> take_for_team(unsigned count);
  void run(Task& task, const Team& team);
  void give_back(Task task);
  // Ends a task that threw, and frees what the searches hold.
  void give_up(Task task);

  // Whether there is nothing more to be gained.
  bool is_done() const;
  // Whether its proof is one large packing, which threads can only share round by round.
  bool wants_team() const { return wants_team_ && !is_done(); }
  bool is_busy() const { return tasks_out_ > 0; }
  Work work() const { return work_; }
  Standing standing() const;

  // Ends the proof, and frees the searches. No task may be out.
  void finish();
  // Of the source's vertices, by position.
  Clustering clustering() const;
  const SearchStatistics& statistics() const { return statistics_; }
  // Empty if the work broke off in the middle of a step.
  ProofLog proof() const { return is_broken_ ? ProofLog() : proof_; }

 private:
  std::optional<Task> take_prover();
  std::optional<Task> take_improver();
  void set_up();
  void search(Task& task, const Team& team);
  Task dispatched(Task task);
  void shelve(std::unique_ptr<Search> search);
  void update_bound();
  bool reserve_matrix();
  void release_matrices(std::size_t count);
  bool fits_ever() const;
  bool wants_sparse_packing() const;
  double improver_share() const;
  Ascent::Limits limits() const { return {source_.packing_bytes, settings_.stop}; }

  Source source_;
  const SolveSettings& settings_;
  MatrixPool& pool_;
  Random random_;
  ProofLog proof_;
  std::optional<Reduction> reduction_;
  std::optional<Incumbent> incumbent_;
  bool is_set_up_ = false;
  bool is_broken_ = false;
  bool wants_team_ = false;
  std::size_t tasks_out_ = 0;

  std::vector<std::unique_ptr<LocalSearch>> improvers_;
  std::size_t improvers_out_ = 0;
  double credit_ = 0;  // The work that the local search is owed.

  std::unique_ptr<SparsePacking> packing_;
  bool is_packing_out_ = false;
  bool packing_stalled_ = false;

  bool search_started_ = false;
  std::deque<std::unique_ptr<Search>> searches_;
  std::vector<Weight> bounds_out_;  // Of the searches that tasks hold.
  std::size_t matrix_bytes_ = 0;
  std::size_t matrices_ = 0;

  // Of the graph without twins.
  Weight cost_ = kInfinite;
  Weight bound_ = 0;
  Work work_ = 0;
  Work improved_at_ = 0;
  std::uint64_t nodes_ = 0;
  SearchStatistics statistics_;
};

}  // namespace cledit::detail
