// Solutions as GraphML.
#include <ostream>

#include "io/results/drawings.hpp"
#include "io/text/xml.hpp"

namespace cledit::detail {

void write_graphml(std::ostream& out, const Solved& solved) {
  out << R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="cluster" for="node" attr.name="cluster" attr.type=")"
      << (solved.extras.ids ? "string" : "int") << R"("/>
  <key id="inserted" for="edge" attr.name="inserted" attr.type="boolean"/>
  <graph edgedefault="undirected">
)";
  const auto id = [&](Vertex v) { return '"' + xml_escaped(solved.names[v]) + '"'; };
  for (Vertex v = 0; v < solved.graph.size(); ++v) {
    out << "    <node id=" << id(v) << R"(><data key="cluster">)"
        << xml_escaped(solved.extras.id(solved.clusters.labels()[v])) << "</data></node>\n";
  }
  solved.for_each_final_edge([&](Vertex u, Vertex v, bool inserted) {
    out << "    <edge source=" << id(u) << " target=" << id(v) << R"(><data key="inserted">)"
        << (inserted ? "true" : "false") << "</data></edge>\n";
  });
  out << "  </graph>\n</graphml>\n";
}

}  // namespace cledit::detail
