// Graphviz.
#include "io/results/drawings.hpp"

namespace cledit::detail {
namespace {

// Graphviz expands backslashes and HTML entities in a label.
std::string label_for(std::string_view name) {
  std::string label;
  for (const char c : name) {
    if (c == '"' || c == '\\' || c == '\n') label += '\\';
    label += c == '\n' ? 'n' : c;
    if (c == '&') label += "amp;";
  }
  return label;
}

}  // namespace

// Nodes go by number, since an id cannot hold every name.
void write_dot(std::ostream& out, const Solved& solved) {
  out << "graph clusters {\n";
  for (Vertex cluster = 0; cluster < solved.clusters.count(); ++cluster) {
    out << "  subgraph cluster_" << cluster + 1 << " {\n";
    for (const Vertex v : solved.clusters[cluster])
      out << "    " << v + 1 << " [label=\"" << label_for(solved.names[v]) << "\"];\n";
    out << "  }\n";
  }
  solved.for_each_final_edge([&](Vertex u, Vertex v, bool inserted) {
    out << "  " << u + 1 << " -- " << v + 1 << (inserted ? " [style=dashed];\n" : ";\n");
  });
  out << "}\n";
}

}  // namespace cledit::detail
