// A relaxation bounds the node that a search is at. It raises NodeState::bound, and logs the proof of that.
#pragma once

#include <optional>

#include "branching/bounds/warm_start.hpp"
#include "branching/team.hpp"
#include "kernel/support/work.hpp"
#include "kernel/working/working_graph.hpp"

namespace cledit::detail {

class Relaxation {
 public:
  enum class Verdict {
    kGoOn,
    kFix,      // It has logged fixings(), which the search is to apply before the next load().
    kStalled,  // It is time to branch.
  };

  Relaxation() = default;
  Relaxation(const Relaxation&) = delete;
  Relaxation& operator=(const Relaxation&) = delete;
  virtual ~Relaxation() = default;

  // Starts on the graph as it stands. That is of the same node as before unless
  // `is_new_node`.
  virtual Verdict load(WarmStart& start, bool is_new_node, const Team& team) = 0;
  // Goes on until the round ends, or for about `quota`.
  virtual Verdict improve(Work quota, const Team& team) = 0;
  // Lets a long climb show in the bound before it ends.
  virtual void record_bound(const Team& /*team*/) {}

  virtual Fixings fixings() { return {}; }
  // Where the bound is heading, beyond what is paid.
  virtual double estimate() const = 0;
  // Whether estimate() shows how far it has come, and nothing else would be lost if prices took over now.
  virtual bool may_give_way() const { return false; }
  // A clustering near its fractional point. The labels count for the vertices of the graph only.
  virtual Clustering round() = 0;
  // The search branches there, so save() is then for the children.
  virtual Pair branching_edge() = 0;
  // If it has used a limit on the number of clusters: the pair, edge or not, on which it is least decided.
  virtual std::optional<Pair> undecided_pair() const { return std::nullopt; }
  virtual WarmStart save() const = 0;
};

}  // namespace cledit::detail
