#include "branching/nodes/node.hpp"

#include "branching/bounds/stars/dense_separator.hpp"
#include "branching/nodes/dense_node.hpp"
#include "branching/nodes/sparse_node.hpp"
#include "branching/structure.hpp"
#include "branching/tuning.hpp"

namespace cledit::detail {

Form best_form(const Graph& graph, bool fractional) {
  const bool is_sparse =
      static_cast<double>(graph.arc_count()) < tuning::kSparseBelowDensity * graph.size() * graph.size();
  const bool suits_lists = has_free_non_edges(graph) || (is_sparse && has_light_non_edges(graph));
  return graph.size() > kMostDenseVertices || (fractional && suits_lists) ? Form::kLists : Form::kMatrix;
}

std::unique_ptr<Node> make_node(Form form, Incumbent& incumbent) {
  if (form == Form::kMatrix) return std::make_unique<DenseNode>(incumbent);
  return std::make_unique<SparseNode>(incumbent);
}

}  // namespace cledit::detail
