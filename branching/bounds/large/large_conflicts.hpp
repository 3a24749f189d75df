// 2-partition inequalities (Grötschel and Wakabayashi 1989).
//
// Two uses of the large conflicts of shapes.hpp.
#pragma once

#include <optional>

#include "branching/bounds/separation.hpp"
#include "branching/subsolver.hpp"
#include "kernel/working/working_graph.hpp"

namespace cledit::detail {

// Packs them with the multipliers that their weights suggest. That proves a graph that consists of
// them. A packing that comes near the incumbent is left as the warm start.
class LargePacking : public Subsolver {
 public:
  explicit LargePacking(const Assignment& assignment) : assignment_(assignment) {}

  Work advance(Work quota, const Team& team) override;
  double appetite() const override { return is_over_ ? 0 : 1; }
  Weight bound() const override { return bound_; }
  ProofLog proof() const override { return assignment_.proof; }

 private:
  Assignment assignment_;
  ConflictList<double> shapes_;
  std::size_t next_ = 0;  // The first shape that has no row yet.
  std::optional<RowStore> rows_;
  Weight bound_ = 0;
  bool is_over_ = false;
};

// Offers them to the ascent at a root, once the other conflicts have slowed down.
class LargeConflicts : public Separation {
 public:
  // `graph` began as `whole`. With `waits`, it does nothing until it escalates.
  LargeConflicts(const WorkingGraph& graph, const Graph& whole, bool waits)
      : graph_(graph), whole_(whole), waits_(waits) {}

  bool escalate() override { return std::exchange(waits_, false); }

  Technique technique() const override { return Technique::kLargeConflicts; }
  Work separate(Ascent& ascent, const Search& search) override;

 private:
  const WorkingGraph& graph_;
  const Graph& whole_;
  bool waits_;
  std::optional<WarmStart> shapes_;
  std::size_t turn_ = 0;
};

}  // namespace cledit::detail
