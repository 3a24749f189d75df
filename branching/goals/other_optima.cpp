#include "branching/goals/other_optima.hpp"

#include <algorithm>
#include <optional>

namespace cledit::detail {
namespace {

class AllOptima final : public Goal {
 public:
  AllOptima(const Incumbent& incumbent, std::span<const Pair> links,
            const std::function<bool(const Clustering&)>& visit)
      : optimum_(incumbent.cost()), known_(incumbent.clustering()), links_(links), visit_(visit) {
    normalize(known_);
  }

  bool has_ended() const { return has_ended_; }
  Weight cutoff() const override { return has_ended_ ? 0 : optimum_ + 1; }

  std::optional<Pair> choose(Node& node, Relaxation* relaxation) override {
    if (relaxation != nullptr) return relaxation->branching_edge();
    Clustering clustering = node.graph().representatives();
    // Two groups may be linked although their weights cancel.
    for (const Pair& link : links_) {
      const auto [u, v] = std::minmax(clustering[link.u], clustering[link.v]);
      if (u != v && node.graph().weight(u, v) == 0) return Pair{u, v};
    }
    normalize(clustering);
    if (clustering != known_) has_ended_ = !visit_(clustering);
    return std::nullopt;
  }

 private:
  Weight optimum_;
  Clustering known_;
  std::span<const Pair> links_;
  const std::function<bool(const Clustering&)>& visit_;
  bool has_ended_ = false;
};

}  // namespace

Searched visit_other_optima(const Assignment& assignment, Form form, std::span<const Pair> links,
                            const std::function<bool(const Clustering&)>& visit) {
  AllOptima goal(assignment.incumbent, links, visit);
  Searched searched = search_for(goal, assignment, form);
  searched.is_complete = searched.is_complete && !goal.has_ended();
  return searched;
}

}  // namespace cledit::detail
