// 2-partition inequalities (Grötschel and Wakabayashi 1989).
//
// Two uses of the large conflicts of shapes.hpp.
#pragma once

#include <optional>

#include "branching/bounds/separation.hpp"
#include "branching/prover.hpp"
#include "kernel/working/working_graph.hpp"

namespace cledit::detail {

// Packs them with the multipliers that their weights suggest. That proves a graph that consists of them.
class LargePacking : public Prover {
 public:
  explicit LargePacking(Assignment assignment) : assignment_(std::move(assignment)) {}

  Work advance(Work quota, const Team& team) override;
  Weight bound() const override { return assignment_.bound; }
  bool stalled() const override { return is_packed_; }
  // The packing, if it came near the incumbent.
  WarmStart hand_over() override { return std::move(assignment_.start); }

 private:
  Assignment assignment_;
  bool is_packed_ = false;
};

// Offers them to the ascent at a root, once the other conflicts have slowed down.
class LargeConflicts : public Separation {
 public:
  // `graph` began as `whole`. With `waits`, it does nothing until it escalates.
  LargeConflicts(const WorkingGraph& graph, const Graph& whole, bool waits)
      : graph_(graph), whole_(whole), waits_(waits) {}

  bool escalate() override { return std::exchange(waits_, false); }

  Technique technique() const override { return Technique::kLargeConflicts; }
  Work separate(Ascent& ascent, const Round& round) override;

 private:
  const WorkingGraph& graph_;
  const Graph& whole_;
  bool waits_;
  std::optional<WarmStart> shapes_;
  std::size_t turn_ = 0;
};

}  // namespace cledit::detail
