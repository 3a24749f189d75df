#include "io/formats/graphml.hpp"

#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <boost/graph/graphml.hpp>
#include <boost/property_tree/xml_parser.hpp>
#include <set>
#include <sstream>

#include "io/tables/weight_reader.hpp"
#include "io/text/xml.hpp"

namespace cledit::detail {
namespace {

using Tree = boost::property_tree::ptree;

// The XML parser recurses.
constexpr int kDeepestNesting = 256;

// Returns the line of each edge, which the parser does not keep.
std::vector<std::size_t> scan_elements(const Text& text) {
  std::vector<std::size_t> edge_lines;
  std::size_t line = text.first_line;
  int depth = 0;
  int graphs = 0;
  std::string_view rest = text.content;
  const auto skip_past = [&](std::string_view end, std::size_t from) {
    const std::string_view passed = rest.substr(0, std::min(rest.find(end, from), rest.size()) + end.size());
    line += static_cast<std::size_t>(std::count(passed.begin(), passed.end(), '\n'));
    rest.remove_prefix(passed.size());
    return passed;
  };
  for (skip_past("<", 0); !rest.empty(); skip_past("<", 0)) {
    const std::string_view name = rest.substr(0, rest.find_first_of(" \t\n/>", 1));
    if (rest.starts_with('!') || rest.starts_with('?')) {
      skip_past(rest.starts_with("!--")        ? "-->"
                : rest.starts_with("![CDATA[") ? "]]>"
                : rest.starts_with('?')        ? "?>"
                                               : ">",
                1);
      continue;
    }
    if (name == "edge") edge_lines.push_back(line);
    if (name == "hyperedge") text.fail(line, "hyperedges are not pairs");
    if (name == "graph" && ++graphs > 1)
      text.fail(line, "the file holds a second or nested graph; save one flat graph");
    std::size_t end = rest.find_first_of("\"'>");
    while (end < rest.size() && rest[end] != '>')
      end = rest.find_first_of("\"'>", std::min(rest.find(rest[end], end + 1), rest.size()) + 1);
    const bool is_empty_element = skip_past(">", end).ends_with("/>");
    depth = std::max(0, depth + (name.starts_with('/') ? -1 : is_empty_element ? 0 : 1));
    if (depth > kDeepestNesting)
      text.fail(line, "elements nest deeper than the limit of " + std::to_string(kDeepestNesting));
  }
  return edge_lines;
}

// Takes what Boost.Graph reads, as text, so that weights stay exact.
class Collector : public boost::mutate_graph {
 public:
  struct Edge {
    Vertex u;
    Vertex v;
    std::optional<std::string> weight;
  };

  Collector(bool directed, std::string weight_name)
      : directed_(directed), weight_name_(std::move(weight_name)) {}

  bool is_directed() const override { return directed_; }
  boost::any do_add_vertex() override {
    labels.emplace_back();
    return static_cast<Vertex>(labels.size() - 1);
  }
  std::pair<boost::any, bool> do_add_edge(boost::any source, boost::any target) override {
    edges.push_back({boost::any_cast<Vertex>(source), boost::any_cast<Vertex>(target), {}});
    return {edges.size() - 1, true};
  }
  void set_graph_property(const std::string& /*name*/, const std::string& /*value*/,
                          const std::string& /*type*/) override {}
  void set_vertex_property(const std::string& name, boost::any vertex, const std::string& value,
                           const std::string& /*type*/) override {
    std::string& label = labels[boost::any_cast<Vertex>(vertex)];
    if (name == "name" || (name == "label" && label.empty())) label = value;
  }
  void set_edge_property(const std::string& name, boost::any edge, const std::string& value,
                         const std::string& type) override {
    if (boost::iequals(name, weight_name_)) {
      edges[boost::any_cast<std::size_t>(edge)].weight = value;
    } else if (type == "double" || type == "float" || type == "int" || type == "long") {
      other_numbers.insert(name);
    }
  }

  std::vector<std::string> labels;
  std::vector<Edge> edges;
  std::set<std::string> other_numbers;

 private:
  bool directed_;
  std::string weight_name_;
};

// Boost.Graph numbers the nodes in this order, but does not hand over their ids.
Names node_ids(const Text& text, const Tree& graph, const std::vector<std::size_t>& edge_lines) {
  Names ids;
  for (const auto& [tag, node] : graph) {
    if (tag != "node") continue;
    const auto id = node.get<std::string>("<xmlattr>.id");
    const bool is_text = std::none_of(id.begin(), id.end(),
                                      [](char c) { return c >= 0 && c < ' ' && c != '\t' && c != '\n'; });
    if (id.empty() || !is_text || ids.find(id))
      throw FileError(text.file, "the node id " + shown(id) + " is empty, not text, or given twice");
    ids.add(id);
  }
  std::size_t index = 0;
  for (const auto& [tag, edge] : graph) {
    if (tag != "edge") continue;
    for (const char* end : {"<xmlattr>.source", "<xmlattr>.target"}) {
      const std::string id = edge.get(end, "");
      if (!ids.find(id))
        text.fail(edge_lines.at(index), "the edge ends at " + shown(id) + ", which is no node");
    }
    ++index;
  }
  return ids;
}

// igraph and yEd number the ids n0, n1, ... and keep the names in an attribute.
Names better_names(Names ids, const std::vector<std::string>& labels, Notes& notes) {
  Names names;
  for (Vertex v = 0; v < ids.size(); ++v) {
    if (ids[v] != 'n' + std::to_string(v) || labels[v].empty() || names.add(labels[v]) != v) return ids;
  }
  if (ids.size() > 0) notes.add("vertices go by their name attribute, not their id");
  return names;
}

Listing read_checked(const Text& text, const ReadOptions& options, Notes& notes) {
  const std::vector<std::size_t> edge_lines = scan_elements(text);
  std::istringstream in{std::string(text.content)};
  Tree tree;
  boost::property_tree::read_xml(in, tree, boost::property_tree::xml_parser::no_comments);
  const Tree& graph = tree.get_child("graphml.graph");
  Names ids = node_ids(text, graph, edge_lines);
  const std::string weight_name = options.columns.empty() ? "weight" : options.columns.back();
  Collector collector(graph.get("<xmlattr>.edgedefault", "") == "directed", weight_name);
  tree.clear();
  in.clear();
  boost::read_graphml(in.seekg(0), collector, 0);
  if (collector.labels.size() != ids.size()) throw FileError(text.file, "two node ids differ only in blanks");

  const auto has_weight = [](const Collector::Edge& edge) { return edge.weight.has_value(); };
  const bool is_weighted =
      !options.columns.empty() || std::any_of(collector.edges.begin(), collector.edges.end(), has_weight);
  if (!is_weighted && !collector.other_numbers.empty()) {
    notes.add("edges weigh 1; --columns " + shown(*collector.other_numbers.begin()) +
              " takes that attribute as the weight");
  }
  Listing listing{better_names(std::move(ids), collector.labels, notes), {}};
  WeightReader weights(text, options);
  for (std::size_t i = 0; i < collector.edges.size(); ++i) {
    const auto& [u, v, field] = collector.edges[i];
    const std::optional<Decimal> weight =
        is_weighted && u != v ? weights.read(boost::trim_copy(field.value_or("")), edge_lines.at(i)) : kOne;
    if (weight) listing.pairs.push_back({u, v, *weight, edge_lines.at(i)});
  }
  weights.finish(notes);
  return listing;
}

}  // namespace

bool is_graphml(const Text& text) {
  const std::string_view first = Lines(text).next();
  return first.starts_with("<?xml") ||
         (first.starts_with('<') && text.content.find("<graphml") != std::string_view::npos);
}

Listing read_graphml(const Text& text, const ReadOptions& options, Notes& notes) {
  try {
    return read_checked(text, options, notes);
  } catch (const boost::property_tree::xml_parser_error& error) {
    text.fail(text.first_line - 1 + error.line(), "malformed XML: " + error.message());
  } catch (const boost::property_tree::ptree_error& error) {
    throw FileError(text.file, std::string("malformed GraphML: ") + error.what());
  } catch (const boost::graph_exception& error) {
    throw FileError(text.file, std::string("malformed GraphML: ") + error.what());
  } catch (const std::out_of_range&) {
    throw FileError(text.file, "malformed GraphML: the edges cannot be told from the text around them");
  }
}

void write_graphml(std::ostream& out, const Solved& solved) {
  out << R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="cluster" for="node" attr.name="cluster" attr.type="int"/>
  <key id="inserted" for="edge" attr.name="inserted" attr.type="boolean"/>
  <graph edgedefault="undirected">
)";
  const auto id = [&](Vertex v) { return '"' + xml_escaped(solved.names[v]) + '"'; };
  for (Vertex v = 0; v < solved.graph.size(); ++v) {
    out << "    <node id=" << id(v) << R"(><data key="cluster">)" << solved.clusters.labels()[v] + 1
        << "</data></node>\n";
  }
  solved.for_each_final_edge([&](Vertex u, Vertex v, bool inserted) {
    out << "    <edge source=" << id(u) << " target=" << id(v) << R"(><data key="inserted">)"
        << (inserted ? "true" : "false") << "</data></edge>\n";
  });
  out << "  </graph>\n</graphml>\n";
}

}  // namespace cledit::detail
