// A prover is anything that raises the lower bound of one component. kernel/techniques/table.hpp lists them.
#pragma once

#include <memory>

#include "branching/bounds/ascent.hpp"
#include "branching/incumbent/incumbent.hpp"
#include "kernel/proof/proof_log.hpp"
#include "kernel/rule_counts.hpp"
#include "kernel/techniques/ledger.hpp"

namespace cledit::detail {

struct SearchStatistics {
  std::uint64_t nodes = 0;
  std::uint64_t shared_rounds = 0;  // Rounds of bounding that several threads did together.
  RuleCounts root;
  RuleCounts below_root;

  SearchStatistics& operator+=(const SearchStatistics& other) {
    nodes += other.nodes;
    shared_rounds += other.shared_rounds;
    root += other.root;
    below_root += other.below_root;
    return *this;
  }
};

struct Branch;
class RegionBoard;

// What a prover is given to work on. It bounds incumbent.graph(), and has no use for more than the cutoff.
struct Assignment {
  Incumbent& incumbent;
  Ascent::Limits limits{};
  std::uint64_t seed = 0;
  bool fractional = true;
  ProofLog proof{};
  // What the prover before it left.
  Weight bound = 0;
  WarmStart start{};
  // For a search: where it starts, if not at the root, and where others may take regions from it.
  const Branch* branch = nullptr;
  RegionBoard* board = nullptr;
};

class Prover {
 public:
  Prover() = default;
  Prover(const Prover&) = delete;
  Prover& operator=(const Prover&) = delete;
  virtual ~Prover() = default;

  // Goes on for about `quota`, or for one round if that is longer, and returns the work done.
  virtual Work advance(Work quota, const Team& team) = 0;
  // What its proof holds.
  virtual Weight bound() const = 0;
  // Whether more work would gain next to nothing.
  virtual bool stalled() const = 0;
  // For the next prover. This one is not advanced again.
  virtual WarmStart hand_over() { return {}; }

  // Whether advance() would gain from a team.
  virtual bool wants_team() const { return false; }
  // Proves what it has reached since it last did, which it puts off because that takes a while.
  virtual void record_bound() {}
  // What its proof would still need if it ended now goes to `ending`.
  virtual void sketch(ProofLog& /*ending*/) const {}
  // Ends its proof where it stands.
  virtual void abandon() {}
  virtual SearchStatistics statistics() const { return {}; }
};

// A way to bound a component at its root.
struct ProverKind {
  // Whether it is worth running before the search. If not, it only stands in while the search lacks memory.
  bool (*suits)(const Graph& graph);
  std::unique_ptr<Prover> (*start)(Assignment assignment);
  bool (*can_take)(const Graph& graph) = [](const Graph&) { return true; };
  // Whether it runs beside the others and the search, since it neither takes a warm start nor leaves one.
  bool runs_beside = false;
};

template <class Kind>
std::unique_ptr<Prover> start_prover(Assignment assignment) {
  return std::make_unique<Kind>(std::move(assignment));
}

}  // namespace cledit::detail
