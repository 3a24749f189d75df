// Checks that edits turn an instance into disjoint cliques, and adds up their cost.
#pragma once

#include <boost/pending/disjoint_sets.hpp>
#include <string>
#include <vector>

#include "solver/verify/cluster_check.hpp"

namespace cledit::detail::verify {

// Keeps no edits, since free insertions can far outnumber the pairs of the input. Throws Rejection.
class EditCheck {
 public:
  // With `implies_free_edits`, the clusters are the components of the edited graph, and their pairs of weight
  // 0 count as inserted whether or not they are named.
  EditCheck(const Instance& instance, Namer name, bool implies_free_edits = false);

  // Pairs come with u < v, in ascending order.
  void edit(Vertex u, Vertex v);
  // Returns the cost.
  Weight finish();
  // After finish().
  const Clustering& clustering() const { return labels_; }

 private:
  Weight keep_pairs_before(Vertex u, Vertex v);
  void join(Vertex u, Vertex v);
  void require_cliques() const;
  std::string pair_name(Vertex u, Vertex v) const { return name_(u) + " and " + name_(v); }

  const Instance& instance_;
  const Graph& graph_;
  Namer name_;
  bool implies_free_edits_;
  Vertex row_ = 0;  // The next listed pair.
  std::size_t column_ = 0;
  std::pair<Vertex, Vertex> last_edit_;
  boost::disjoint_sets_with_storage<> sets_;
  std::vector<Weight> edge_count_;  // By lesser end. Free edits count only if they are not implied.
  Clustering labels_;
};

}  // namespace cledit::detail::verify
