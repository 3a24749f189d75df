// The two forms of a node, and the choice between them.
#pragma once

#include "branching/nodes/node.hpp"

namespace cledit::detail {

enum class Form { kMatrix, kLists };

// The form in which a graph is searched best, if there is memory for a matrix of it.
Form best_form(const Graph& graph, bool fractional);

// What a search needs beside its packing. SIZE_MAX if that form cannot hold the graph.
std::size_t search_bytes(const Graph& graph, Form form);
inline bool fits_as_matrix(const Graph& graph, std::size_t memory) {
  return search_bytes(graph, Form::kMatrix) <= memory / 2;
}
// The root node for incumbent.graph().
std::unique_ptr<Node> make_node(Form form, Incumbent& incumbent);

}  // namespace cledit::detail
