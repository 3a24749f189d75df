// A prover is anything that raises the lower bound of one component. provers.cpp lists them.
#pragma once

#include <memory>

#include "branching/bounds/ascent.hpp"
#include "branching/incumbent/incumbent.hpp"
#include "branching/tree/branch.hpp"
#include "kernel/proof/proof_log.hpp"
#include "kernel/rule_counts.hpp"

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
  // What its proof would still need if it ended now goes to `ending`, and the branches that would be left are
  // returned.
  virtual Branches sketch(ProofLog& /*ending*/) const { return {}; }

  // ---- These are for a search.

  virtual bool can_split() const { return false; }
  // Gives away some of the solutions. From then on the lesser of its bound and theirs holds.
  virtual Branches split() { return {}; }
  // From now on it stalls as soon as it leaves a node, and split() then gives away all that is left.
  virtual void wind_down() {}
  // The nodes that it has left since the last call.
  virtual std::vector<Visit> take_visits() { return {}; }

  // Ends its proof where it stands.
  virtual void abandon() {}
  virtual SearchStatistics statistics() const { return {}; }
};

}  // namespace cledit::detail
