// The graph that a certificate works on. Its operations only restrict the solutions, and keep the cost
// of each that remains: what the graph loses goes to paid().
#pragma once

#include <boost/container/flat_map.hpp>
#include <map>
#include <vector>

#include "kernel/instance/instance.hpp"
#include "solver/verify/exact.hpp"

namespace cledit::detail::verify {

using Group = std::vector<Vertex>;

// The pairs that touch a group.
struct Survey {
  Amount non_edges_inside;
  Amount edges_leaving;
  Amount lightest_inside = Amount::infinity();  // No pair inside has a smaller magnitude.
  std::map<Vertex, Amount> merged_row;

  Amount cost_as_cluster() const { return non_edges_inside + edges_leaving; }
};

class ProofGraph {
 public:
  // Divides the weights, and applies the constraints and infinite edges.
  ProofGraph(const Instance& instance, Weight divisor);
  // The subgraph on `part`, numbered in that order, with nothing paid.
  ProofGraph(const ProofGraph& whole, const Group& part);

  Vertex id_count() const { return static_cast<Vertex>(rows_.size()); }
  bool has(Vertex v) const { return v < id_count() && bulk_[v] != kGone; }
  Group vertices() const;
  // An unlisted pair weighs the product of its two bulks times one amount. A bulk may be 0.
  Exact bulk(Vertex v) const { return bulk_[v]; }
  Amount weight(Vertex u, Vertex v) const {
    const auto listed = rows_[u].find(v);
    return listed != rows_[u].end() ? Amount::of(listed->second) : unlisted(bulk(u) * bulk(v));
  }
  bool are_unlisted_free() const { return missing_ == 0; }
  Amount unlisted(Exact bulk_products) const { return missing_.times(bulk_products); }
  Amount paid() const { return paid_; }
  // Those that no rule has lifted.
  const ClusterLimits& limits() const { return limits_; }
  // The vertices of the input that v stands for.
  Vertex members(Vertex v) const { return members_[v]; }
  bool fits_a_cluster(const Group& group) const;
  template <class Visit>
  void for_each_listed(Vertex u, Visit visit) const {
    for (const auto& [v, weight] : rows_[u]) {
      if (has(v)) visit(v, Amount::of(weight));
    }
  }
  // Groups ascend strictly.
  Survey survey(const Group& group) const;

  void pay(Amount cost) { paid_ += cost; }
  // Solutions may break the limits from now on, or all but that on size.
  void lift_limits() { limits_ = {}; }
  void lift_count() { limits_ = {.largest = limits_.largest}; }
  void forbid(Vertex u, Vertex v);
  // The least vertex remains. A group that is too large for a cluster pays infinity.
  void merge(const Group& group);
  void merge_pairs(const std::vector<Pair>& pairs);
  // The caller answers for what the vertex's pairs cost.
  void remove(Vertex v) { set_bulk(v, kGone); }

  // For regions, which are instances of their own.
  void scale(Exact factor);
  void set_weight(Vertex u, Vertex v, Amount amount);

  void save();
  // Returns to the last save() that has not been restored.
  void restore();

 private:
  static constexpr Weight kGone = -1;  // In place of a bulk.

  struct Change {
    Vertex u;
    Vertex v;  // Equal to u for a change of bulk.
    Weight before;
    bool was_listed;
    Vertex members = 0;  // Before a change of bulk.
  };
  struct Saved {
    std::size_t changes;
    Amount paid;
    ClusterLimits limits;
  };

  void set_bulk(Vertex v, Weight bulk);

  std::vector<boost::container::flat_map<Vertex, Weight>> rows_;
  std::vector<Weight> bulk_;
  std::vector<Vertex> members_;
  ClusterLimits limits_;
  Amount missing_;
  Amount paid_;
  std::vector<Change> changes_;
  std::vector<Saved> saved_;
};

}  // namespace cledit::detail::verify
