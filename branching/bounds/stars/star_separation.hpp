// Separation of 2-partition inequalities (Grötschel and Wakabayashi 1989).
//
// The separation of stars: a thorough one, and a quick one for large graphs.
#pragma once

#include <vector>

#include "branching/bounds/separation.hpp"
#include "branching/bounds/stars/sparse_separator.hpp"
#include "branching/bounds/stars/tabu_separator.hpp"
#include "kernel/working/working_graph.hpp"

namespace cledit::detail {

// Stars, and short general conflicts once it is thorough.
class TabuStars : public Separation {
 public:
  // With `waits`, it does nothing until it escalates. It does that only on a graph in which at least
  // `least_density` of the pairs are edges.
  TabuStars(const WorkingGraph& graph, bool waits, double least_density = 0)
      : graph_(graph), waits_(waits), least_density_(least_density) {}

  void reload() override;
  bool escalate() override;
  Technique technique() const override { return Technique::kStars; }
  Work separate(Ascent& ascent, const Search& search) override;

 private:
  const WorkingGraph& graph_;
  bool waits_;
  double least_density_;
  std::vector<Vertex> position_;
  std::vector<TabuSeparator> separators_;
};

class SparseStars : public Separation {
 public:
  SparseStars(Vertex capacity, bool waits, bool is_for_core = false)
      : capacity_(capacity), waits_(waits), is_for_core_(is_for_core) {}

  bool escalate() override { return std::exchange(waits_, false); }
  Technique technique() const override { return is_for_core_ ? Technique::kCore : Technique::kSparseStars; }
  Work separate(Ascent& ascent, const Search& search) override;

 private:
  Vertex capacity_;
  bool waits_;
  bool is_for_core_;
  std::vector<SparseSeparator> separators_;
};

}  // namespace cledit::detail
