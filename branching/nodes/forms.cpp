#include "branching/nodes/forms.hpp"

#include "branching/bounds/stars/point_field.hpp"
#include "branching/nodes/dense_node.hpp"
#include "branching/nodes/sparse_node.hpp"
#include "branching/structure.hpp"
#include "kernel/techniques/tuning.hpp"

namespace cledit::detail {
namespace {

CLEDIT_PARAMETER(
    double, kSparseBelowDensity, 0.05, 0, 1,
    "below this density, lists replace the matrix of a large graph, or of one with light non-edges");

}  // namespace

Form best_form(const Graph& graph, bool fractional) {
  const bool is_sparse =
      static_cast<double>(graph.arc_count()) < kSparseBelowDensity() * graph.size() * graph.size();
  const bool suits_lists = has_free_non_edges(graph) || (is_sparse && !needs_all_pairs(graph) &&
                                                         (is_large(graph) || has_light_non_edges(graph)));
  return graph.size() > kMostDenseVertices || (fractional && suits_lists) ? Form::kLists : Form::kMatrix;
}

// Lists count with the copy that a change makes. A cell has its weight, the disjoint packing's copy of that,
// the slot index and the point.
std::size_t search_bytes(const Graph& graph, Form form) {
  if (form == Form::kLists) return 64 * graph.arc_count();
  return graph.size() > kMostDenseVertices ? SIZE_MAX : std::size_t{24} * graph.size() * graph.size();
}

std::unique_ptr<Node> make_node(Form form, Incumbent& incumbent) {
  if (form == Form::kMatrix) return std::make_unique<DenseNode>(incumbent);
  return std::make_unique<SparseNode>(incumbent);
}

}  // namespace cledit::detail
