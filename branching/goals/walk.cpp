#include "branching/goals/walk.hpp"

#include <algorithm>
#include <memory>
#include <vector>

namespace cledit::detail {
namespace {

class Walk {
 public:
  Walk(Assignment assignment, Form form, Quest& quest)
      : quest_(quest),
        limits_(assignment.limits),
        proof_(std::move(assignment.proof)),
        node_(make_node(form, assignment.incumbent)),
        graph_(node_->graph()),
        packing_(node_->make_packing(limits_, assignment.seed)) {}

  Walked run() {
    for (Walked walked;;) {
      ++walked.nodes;
      const std::optional<Pair> pair = visit(walked.nodes == 1);
      if (limits_.stop.reached() || (pair && !has_room())) return walked;
      if (pair) {
        merge_first(*pair);
      } else if (!open_.empty()) {
        then_forbid();
      } else {
        walked.is_complete = true;
        return walked;
      }
    }
  }

 private:
  struct OpenBranch {
    Pair pair;
    std::size_t mark;
    WarmStart start;
  };
  enum class Verdict { kClosed, kFixed, kStalled };

  Weight target() const { return quest_.cutoff() - graph_.paid(); }

  std::optional<Pair> visit(bool is_root) {
    for (bool is_new = true; !limits_.stop.reached(); is_new = false) {
      if (target() <= 0 || quest_.rules_out(graph_)) break;
      if (quest_.cutoff() == kInfinite || graph_.edges().empty()) return quest_.choose(*node_, nullptr);
      const Verdict verdict = bound(is_root, is_new);
      if (verdict == Verdict::kClosed) break;
      if (verdict == Verdict::kStalled) return quest_.choose(*node_, &packing_.ascent());
    }
    return std::nullopt;
  }

  Verdict bound(bool is_root, bool is_new) {
    using Trend = FractionalPacking::Trend;
    Meter meter(limits_.stop);
    const DisjointBound* const disjoint = node_->pack_disjoint(&start_, meter);
    if (disjoint != nullptr && closes(disjoint->bound, disjoint->packing)) return Verdict::kClosed;
    packing_.load(start_, target(), is_root, !is_new);
    while (true) {
      const Trend trend = packing_.improve(target());
      if (limits_.stop.reached()) return Verdict::kClosed;
      if (trend == Trend::kRising && !packing_.worth_fixing(target())) continue;
      const ExactBound& exact = packing_.evaluate();
      if (closes(exact.rounded(), exact.packing)) return Verdict::kClosed;
      const Fixings fixings = find_fixings(graph_, packing_.ascent().rows(), exact, target());
      if (node_->is_worth_fixing(fixings)) {
        node_->log_fixings(proof_, exact.packing, target(), fixings);
        start_ = packing_.save();
        return graph_.fix(fixings) ? Verdict::kFixed : Verdict::kClosed;
      }
      if (trend == Trend::kStalled && !packing_.escalate()) break;
    }
    start_ = packing_.save();
    return Verdict::kStalled;
  }

  bool closes(Weight bound, const Packing& packing) {
    if (bound >= target()) proof_.bound(packing);
    return bound >= target();
  }

  bool has_room() const { return open_.size() * start_.bytes() + node_->trail_bytes() < limits_.bytes; }

  void merge_first(Pair pair) {
    open_.push_back({pair, graph_.mark(), start_});
    proof_.step("branch", {{std::min(pair.u, pair.v), std::max(pair.u, pair.v)}});
    graph_.fix({{pair}, {}});
  }

  void then_forbid() {
    OpenBranch& branch = open_.back();
    proof_.step("end");
    graph_.undo(branch.mark);
    graph_.fix({{}, {branch.pair}});
    start_ = std::move(branch.start);
    open_.pop_back();
  }

  Quest& quest_;
  Ascent::Limits limits_;
  ProofLog proof_;
  std::unique_ptr<Node> node_;
  WorkingGraph& graph_;
  FractionalPacking packing_;
  WarmStart start_;
  std::vector<OpenBranch> open_;
};

}  // namespace

Walked walk(Assignment assignment, Form form, Quest& quest) {
  return Walk(std::move(assignment), form, quest).run();
}

}  // namespace cledit::detail
