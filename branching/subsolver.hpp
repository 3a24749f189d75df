// A subsolver works on one component: it raises the lower bound, or lowers the cost of the incumbent.
// kernel/techniques/table.hpp lists them, and solver/schedule/allocator.hpp shares the work among them.
#pragma once

#include <memory>
#include <vector>

#include "branching/bulletin.hpp"
#include "branching/incumbent/incumbent.hpp"
#include "branching/structure.hpp"
#include "branching/team.hpp"
#include "kernel/proof/proof_log.hpp"

namespace cledit::detail {

// What a subsolver is given. It works on incumbent.graph(), and has no use for a bound above the cutoff.
struct Assignment {
  Incumbent& incumbent;
  Limits limits{};
  std::uint64_t seed = 0;
  bool fractional = true;
  ProofLog proof{};  // Empty, and for this subsolver alone.
  Weight bound = 0;  // What is proven already.
  Bulletin* bulletin = nullptr;
  bool stands_in = false;  // The tree does not fit the memory, so any bound is welcome.

  // Whether to start a bound that `suits` the graph or does not. None of these knows a limit on the number of
  // clusters.
  bool wants_bound(bool suits) const {
    return incumbent.cutoff() < kInfinite &&
           (stands_in || (fractional && suits && !needs_all_pairs(incumbent.graph())));
  }
};

// No two calls overlap. A task starts the subsolver if need be and advances it, without the scheduler's lock.
class Subsolver {
 public:
  Subsolver() = default;
  Subsolver(const Subsolver&) = delete;
  Subsolver& operator=(const Subsolver&) = delete;
  virtual ~Subsolver() = default;

  // False while it waits for something on the bulletin.
  virtual bool has_task() const { return true; }
  // Goes on for about `quota`, and returns the work done. A long pass keeps its place for the next task.
  virtual Work advance(Work quota, const Team& team) = 0;
  // These come before and after advance(), for a subsolver whose copies share their state.
  virtual void take_task(const Assignment& /*now*/) {}
  virtual void take_back() {}
  // A factor on the share of the work that it gets while it gains nothing. At 0 it is over, and is freed.
  virtual double appetite() const { return 1; }
  // Brings bound() and the incumbent up to date. advance() does that only now and then, since it takes a
  // while.
  virtual void flush() {}

  // A heuristic needs neither of these. proof() proves bound().
  virtual Weight bound() const { return 0; }
  virtual ProofLog proof() const { return {}; }
};

// Gives null if the subsolver does not suit the graph.
using StartSubsolver = std::unique_ptr<Subsolver>(const Assignment& assignment);

struct SubsolverKind {
  enum Role {
    kHeuristic,  // Idle threads may run further copies.
    kPacking,    // Waits for the packings before it in the table, and goes on from their warm start.
    kBound,      // Needs nothing from the packings, and runs beside them.
  };

  Technique technique;
  Role role;
  StartSubsolver* start;
};

// Those of the table that are switched on, in its order.
std::vector<SubsolverKind> subsolvers_in_use();

}  // namespace cledit::detail
