// The node that a search is at: its graph, and each step that depends on whether that is a matrix or lists.
// The search itself is the same for both.
#pragma once

#include <memory>

#include "branching/bounds/fractional_packing.hpp"
#include "branching/incumbent/incumbent.hpp"
#include "kernel/proof/proof_log.hpp"
#include "kernel/rule_counts.hpp"

namespace cledit::detail {

class Node {
 public:
  virtual ~Node() = default;

  // With the same graph and trail.
  virtual std::unique_ptr<Node> copy() const = 0;
  virtual WorkingGraph& graph() = 0;
  // What the trail takes beyond the memory that was set aside for the search.
  virtual std::size_t trail_bytes() const { return 0; }

  // The kernel rule, to a fixed point or near it.
  virtual void reduce(ProofLog& proof, RuleCounts& counts, Meter& meter) = 0;
  // Conflicts that share no weight, or nothing if they would not pay. `start` is the warm start of the
  // fractional packing, if there is one; a cold one may be filled.
  virtual const DisjointBound* pack_disjoint(WarmStart* start, Meter& meter) = 0;
  // With the separations that suit the graph.
  virtual FractionalPacking make_packing(const Limits& limits, std::uint64_t seed) const = 0;

  // Fixing starts the packing anew, so too few pairs are not worth it.
  virtual bool is_worth_fixing(const Fixings& fixings) const = 0;
  virtual void log_fixings(ProofLog& proof, const Packing& packing, Weight target,
                           const Fixings& fixings) const = 0;
  // The graph has an edge. Without a fractional packing there is no ascent.
  virtual Pair branching_edge(const Ascent* ascent) const = 0;

  // A clustering near the fractional point. Its labels count for graph().vertices() only.
  virtual Clustering round(const Ascent& ascent, Random& random) const = 0;
  // Improves such a clustering, and offers it to the incumbent.
  virtual Work offer(const Clustering& labels, Random& random, const Stop& stop) = 0;

 protected:
  Node() = default;
  Node(const Node&) = default;
  Node& operator=(const Node&) = delete;
};

}  // namespace cledit::detail
