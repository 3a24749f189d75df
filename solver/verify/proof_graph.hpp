// The graph that a certificate works on. Its operations only restrict the solutions, and keep the cost
// of each that remains: what the graph loses goes to paid().
#pragma once

#include <boost/container/flat_map.hpp>
#include <map>
#include <vector>

#include "kernel/model/instance.hpp"
#include "solver/verify/exact.hpp"

namespace cledit::detail::verify {

using Group = std::vector<Vertex>;

// The pairs that touch a group. A forbidden pair counts as kInfinite, which exceeds every real cost.
struct Survey {
  Wide non_edges_inside = 0;
  Wide edges_leaving = 0;
  Weight lightest_inside = kInfinite;  // No pair inside has a smaller magnitude.
  std::map<Vertex, Weight> merged_row;
};

class ProofGraph {
 public:
  // Divides the weights, and applies the constraints and infinite edges.
  ProofGraph(const Instance& instance, Weight divisor);
  // The subgraph on `part`, numbered in that order, with nothing paid.
  ProofGraph(const ProofGraph& whole, const Group& part);

  Vertex id_count() const { return static_cast<Vertex>(rows_.size()); }
  bool has(Vertex v) const { return v < id_count() && bulk_[v] > 0; }
  Group vertices() const;
  // How many input vertices v stands for. An unlisted pair stands for that many unlisted input pairs.
  Weight bulk(Vertex v) const { return bulk_[v]; }
  Weight weight(Vertex u, Vertex v) const;
  bool are_unlisted_free() const { return missing_ == 0; }
  // The weight of so many unlisted input pairs.
  Weight unlisted(Weight input_pairs) const;
  Wide paid() const { return paid_; }
  template <class Visit>
  void for_each_listed(Vertex u, Visit visit) const {
    for (const auto& [v, weight] : rows_[u]) {
      if (has(v)) visit(v, weight);
    }
  }
  // Groups ascend strictly.
  Survey survey(const Group& group) const;

  void pay(Wide cost) { paid_ = plus(paid_, cost); }
  void forbid(Vertex u, Vertex v);
  // The least vertex remains.
  void merge(const Group& group);
  void merge_pairs(const std::vector<Pair>& pairs);
  // The caller answers for what the vertex's pairs cost.
  void remove(Vertex v) { set_bulk(v, 0); }

  // For regions, which are instances of their own.
  void scale(Weight factor);
  void set_weight(Vertex u, Vertex v, Weight weight);

  void save();
  // Returns to the last save() that has not been restored.
  void restore();

 private:
  struct Change {
    Vertex u;
    Vertex v;  // Equal to u for a change of bulk.
    Weight before;
    bool was_listed;
  };

  void set_bulk(Vertex v, Weight bulk);

  std::vector<boost::container::flat_map<Vertex, Weight>> rows_;
  std::vector<Weight> bulk_;  // 0 for a vertex that is gone.
  Weight missing_;
  Wide paid_ = 0;
  std::vector<Change> changes_;
  std::vector<std::pair<std::size_t, Wide>> saved_;
};

}  // namespace cledit::detail::verify
