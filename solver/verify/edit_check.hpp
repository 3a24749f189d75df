// Checks that edits turn an instance into disjoint cliques, and adds up their cost.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "kernel/model/instance.hpp"
#include "solver/verify/exact.hpp"

namespace cledit::detail::verify {

// Keeps no edits, since free insertions can far outnumber the pairs of the input. Throws Rejection.
class EditCheck {
 public:
  using Namer = std::function<std::string(Vertex)>;

  EditCheck(const Instance& instance, Namer name);

  // Pairs come with u < v, in ascending order.
  void edit(Vertex u, Vertex v);
  // Returns the cost.
  Weight finish();
  // After finish().
  Vertex cluster(Vertex v) const { return leader_[v]; }

 private:
  Weight keep_pairs_before(Vertex u, Vertex v);
  void join(Vertex u, Vertex v);
  std::string pair_name(Vertex u, Vertex v) const { return name_(u) + " and " + name_(v); }

  const Instance& instance_;
  const Graph& graph_;
  Namer name_;
  Vertex row_ = 0;  // The next listed pair.
  std::size_t column_ = 0;
  std::pair<Vertex, Vertex> last_edit_;
  std::vector<Vertex> leader_;      // The least vertex adjacent to each, or itself.
  std::vector<Weight> edge_count_;  // By leader.
  Vertex stray_ = kNoVertex;        // The end of an edge between two leaders' groups.
  Wide cost_ = 0;
};

}  // namespace cledit::detail::verify
