// The lower bound of a packing, its regions, and the pairs that it fixes (docs/certificates.md).
#pragma once

#include <map>
#include <span>
#include <vector>

#include "solver/verify/proof_graph.hpp"

namespace cledit::detail::verify {

struct Conflict {
  enum Kind { kVector, kCycle, kOdd, kRoom };

  Checked<Weight> multiplier;  // Not negative, and in units of 2^-shift.
  Kind kind;
  std::size_t first;  // Its entries are those from here to `end`.
  std::size_t end;
};

// A step of a cycle, a vertex of a room, or one unit of a vector. A vertex may occur several times.
struct Entry {
  Vertex vertex;
  int sign;
  Vertex members;
};

struct StatedPacking {
  int shift = 0;
  bool is_limited = false;  // It uses the limits on clusters.
  std::vector<Conflict> conflicts;
  std::vector<Entry> entries;
  // For some vertices, their entries in each semidefinite vector.
  std::map<Vertex, std::vector<Checked<Weight>>> semidefinite;
};

// After load(), the graph may not change until a call that fixes pairs, which is the last.
class PackingCheck {
 public:
  StatedPacking stated;

  void load(const ProofGraph& graph);
  // No solution of the graph costs less than this beyond graph.paid().
  Exact bound() const;

  // The subgraph on `region` under the reduced weights, in units of 2^-shift. The pairs of earlier regions
  // are spent, and weigh 0.
  ProofGraph open_region(const ProofGraph& graph, const Group& region);
  // No solution of that subgraph costs less than `proven`.
  void close_region(Exact proven) { scaled_bound_ += proven; }

  // What the packing charges each vertex of `core`, in that order and in units of 2^-shift. No set in the
  // core is worth more than its charges.
  std::vector<Exact> charges(const ProofGraph& graph, const Group& core);

  // Merges and forbids the pairs on which all solutions cheaper than `target` agree.
  void fix_all(ProofGraph& graph, Exact target);
  // The same for the given pairs, each of which has to be such a pair.
  void fix_pairs(ProofGraph& graph, Exact target, const std::vector<Pair>& pairs);

 private:
  struct Use {
    Vertex vertex;
    std::size_t entry;
    std::size_t conflict;
  };

  Exact one() const { return power_of_two(stated.shift); }
  template <class Visit>
  void for_each_right_side(const Conflict& conflict, Visit visit);
  Exact right_side(const Conflict& conflict);
  Exact right_side_of_odd(std::span<const Entry> entries) const;
  Exact right_side_of_room(std::span<const Entry> entries) const;
  Exact semidefinite_gain() const;
  void gather(Vertex u);
  bool is_spent(Vertex u, Vertex v) const;
  bool fix(ProofGraph& graph, Pair pair, Exact target, std::vector<Pair>& together);

  ClusterLimits limits_;  // Those that the packing may use.
  Exact scaled_bound_;
  std::vector<Use> uses_;  // By vertex.
  Vertex gathered_ = kNoVertex;
  std::vector<Exact>
      load_;  // What the packing adds to the weight from the gathered vertex to each greater one.
  std::vector<unsigned char> is_loaded_;
  Group loaded_;
  std::vector<Exact> entry_sums_;
  std::map<Vertex, std::vector<std::size_t>> regions_of_;
  std::size_t regions_ = 0;
};

}  // namespace cledit::detail::verify
