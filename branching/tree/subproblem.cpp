#include "branching/tree/subproblem.hpp"

#include <algorithm>
#include <utility>

#include "branching/incumbent/polish.hpp"
#include "branching/structure.hpp"

namespace cledit::detail {

Subproblem::Subproblem(Graph graph, const Clustering& start, Weight tolerance, WarmStart warm_start,
                       const Lineage& lineage)
    : graph_(std::move(graph)), incumbent_(graph_), proof_(lineage.proof.sibling()) {
  Clustering first = start;
  set_up_work_ = 2000 + 30 * graph_.arc_count() + descend(graph_, first, lineage.limits.stop);
  incumbent_.offer(first);
  incumbent_.set_tolerance(std::min(tolerance, incumbent_.cost()));
  const bool has_memory = lineage.form == Form::kMatrix || graph_.size() <= kDirectlyDense();
  const Form form = has_memory ? best_form(graph_, lineage.fractional) : Form::kLists;
  search_ =
      lineage.start_search({incumbent_, lineage.limits, lineage.random.next(), lineage.fractional, proof_},
                           form, std::move(warm_start), lineage.is_root);
}

Work Subproblem::advance(Work quota, const Team& team) {
  const Work work = std::exchange(set_up_work_, 0) + search_->advance(quota, team);
  work_ += work;
  return work;
}

void Subproblem::finish(SearchStatistics& statistics) {
  search_->abandon();
  statistics += search_->statistics();
  --statistics.nodes;
}

}  // namespace cledit::detail
