// The provers that bound a component at its root. Each runs until it stalls, and hands its bound and a warm
// start to the next.
#pragma once

#include <optional>
#include "branching/registry.hpp"

namespace cledit::detail {

class RootBounds {
 public:
  // A stretch of work for one prover, which any thread can run without a lock.
  class Slice {
   public:
    Work run(Work quota, Assignment assignment, const Team& team);
    bool is_beside() const { return named_.kind.runs_beside; }

   private:
    friend class RootBounds;
    NamedProver named_{};
    bool starts_ = false;
    std::unique_ptr<Prover> prover_;  // If it starts, the one before it.
    Weight known_bound_ = 0;
    ProofLog proof_;
  };

  // Those of `provers` that do not suit the graph, or all unless `any_suits`, only stand in.
  RootBounds(const Graph& graph, const std::vector<NamedProver>& provers, bool any_suits, ProofLog proof);

  // Nothing if its slice is out, or if all that suit have stalled. With `stands_in`, the others run after
  // them.
  std::optional<Slice> take(bool stands_in);
  void give_back(Slice slice);
  // No further prover starts.
  void close();
  // Closes, and gives away the last prover for its warm start.
  std::unique_ptr<Prover> hand_over();

  // For the next prover, which need not log less. It is proven elsewhere.
  void assume(Weight bound) { bound_ = std::max(bound_, bound); }
  // Goes on at this place of the proof, which holds `bound`.
  void resume(ProofLog proof, Weight bound);
  // Has the prover prove what it has reached.
  void record_bound();
  // What the proof would still need if it ended now.
  void sketch(ProofLog& ending) const;
  // Ends the proof, and frees the prover.
  void finish();
  // Frees the prover, whose proof is lost.
  void give_up() { prover_.reset(); }

  const ProofLog& proof() const { return proof_; }
  Weight bound() const { return bound_; }
  Technique technique() const { return plans_[next_ - 1].named.technique; }
  bool has_started() const { return next_ > 0; }
  bool is_busy() const { return is_busy_; }
  // Whether one that suits is running or has yet to run.
  bool is_open() const;
  bool is_exhausted() const { return !is_busy_ && !is_running() && next_ == plans_.size(); }
  bool wants_team() const { return wants_team_; }

 private:
  struct Plan {
    NamedProver named;
    bool suits;
  };

  bool is_running() const { return prover_ && !prover_->stalled(); }

  std::vector<Plan> plans_;  // For the provers that can take the graph.
  std::size_t next_ = 0;     // The prover at hand is of the plan before this one.
  std::unique_ptr<Prover> prover_;
  ProofLog proof_;
  Weight bound_ = 0;
  bool is_busy_ = false;
  bool wants_team_ = false;
};

}  // namespace cledit::detail
