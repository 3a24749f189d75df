// GraphML.
#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "io/formats/formats.hpp"
#include "io/tables/attributes.hpp"
#include "io/text/xml_parser.hpp"

namespace cledit::detail {
namespace {

constexpr std::size_t kDeepestNesting = 256;

class GraphmlReader : public XmlHandler {
 public:
  GraphmlReader(const Text& text, const ReadOptions& options)
      : text_(text), options_(options), graph_(text, options) {}

  void open(XmlName name, const XmlAttributes& attributes, std::size_t line) override {
    if (open_.size() == kDeepestNesting)
      text_.fail(line, "elements nest deeper than the limit of " + std::to_string(kDeepestNesting));
    const auto attribute = [&](std::string_view key) {
      return attributes.contains(key) ? attributes.at(key) : "";
    };
    const Element element = classify(name, line);
    open_.push_back(element);
    if (element == kKey) {
      key_ = {std::string(attribute(attributes.contains("attr.name") ? "attr.name" : "id")),
              std::string(attribute("for"))};
      // Cytoscape gives a key of the nodes and one of the edges the same id.
      keys_.emplace(attribute("id"), key_);
    } else if (element == kNode) {
      graph_.add_node(attribute("id"), line);
      for (const auto& [key, value] : node_defaults_) graph_.set_node_attribute(key, value);
    } else if (element == kGraph) {
      are_edges_directed_ = attribute("edgedefault") == "directed";
    } else if (element == kEdge) {
      if (attributes.contains("directed") ? attribute("directed") == "true" : are_edges_directed_)
        graph_.mark_directed();
      graph_.add_edge(attribute("source"), attribute("target"), line);
    } else if (element == kData) {
      key_ = find_key(attribute("key"), line);
    }
    if (element == kData || element == kDefault || element == kYedLabel) value_.clear();
  }

  void close() override {
    const Element element = open_.back();
    open_.pop_back();
    if (element == kDefault && serves(key_, "edge")) graph_.set_edge_default(key_.name, value_);
    if (element == kDefault && serves(key_, "node")) node_defaults_.emplace(key_.name, value_);
    if (element == kData)
      open_.back() == kNode ? graph_.set_node_attribute(key_.name, value_)
                            : graph_.set_edge_attribute(key_.name, value_);
    if (element == kYedLabel && !trimmed(value_).empty()) {
      has_yed_labels_ = true;
      if (options_.names) graph_.set_node_attribute("label", value_);
    }
  }

  void characters(std::string_view text) override {
    if (open_.back() == kData || open_.back() == kDefault || open_.back() == kYedLabel) value_ += text;
  }

  Listing finish(Notes& notes) {
    if (graphs_ == 0) text_.fail(text_.first_line, "malformed GraphML: it holds no graph");
    if (has_yed_labels_ && !options_.names)
      notes.add("vertices go by their id; --names label takes the labels that yEd shows instead");
    return graph_.finish({"weight"}, AttributedGraph::Naming::kIfGeneric, notes);
  }

 private:
  enum Element { kOther, kRoot, kKey, kDefault, kGraph, kNode, kEdge, kData, kYedLabel };

  struct Key {
    std::string name;
    std::string domain;
  };

  static bool serves(const Key& key, std::string_view domain) {
    return key.domain.empty() || key.domain == "all" || key.domain == domain;
  }

  Element classify(XmlName name, std::size_t line) {
    const bool is_own =
        name.space.empty() || name.space.find("graphml.graphdrawing.org") != std::string_view::npos;
    const std::string_view tag = is_own ? name.local : "";
    if (open_.empty()) {
      if (name.local != "graphml")
        text_.fail(line, "this XML is no GraphML: its root is " + shown(name.local));
      return kRoot;
    }
    const Element parent = open_.back();
    if (tag == "hyperedge" && parent == kGraph) text_.fail(line, "hyperedges are not pairs");
    if (tag == "graph" && (parent == kRoot || parent == kNode || parent == kEdge)) {
      if (++graphs_ > 1) text_.fail(line, "the file holds a second or nested graph; save one flat graph");
      return kGraph;
    }
    if (parent == kRoot && (tag == "node" || tag == "edge"))
      text_.fail(line, "malformed GraphML: a node or edge stands outside the graph");
    if (parent == kRoot && tag == "key") return kKey;
    if (parent == kKey && tag == "default") return kDefault;
    if (parent == kGraph && (tag == "node" || tag == "edge")) return tag == "node" ? kNode : kEdge;
    if ((parent == kNode || parent == kEdge) && tag == "data") return kData;
    return name.local == "NodeLabel" && std::find(open_.begin(), open_.end(), kNode) != open_.end()
               ? kYedLabel
               : kOther;
  }

  Key find_key(std::string_view id, std::size_t line) const {
    const auto [first, end] = keys_.equal_range(id);
    if (first == end) text_.fail(line, "malformed GraphML: no key has the id " + shown(id));
    const std::string_view domain = open_.end()[-2] == kNode ? "node" : "edge";
    const auto found =
        std::find_if(first, end, [&](const auto& entry) { return serves(entry.second, domain); });
    return (found == end ? first : found)->second;
  }

  Text text_;
  const ReadOptions& options_;
  AttributedGraph graph_;
  std::vector<Element> open_;
  std::multimap<std::string, Key, std::less<>> keys_;
  std::map<std::string, std::string> node_defaults_;
  Key key_;  // Of the key or data element that is open.
  std::string value_;
  int graphs_ = 0;
  bool are_edges_directed_ = false;
  bool has_yed_labels_ = false;
};

}  // namespace

bool is_graphml(const Text& text) {
  const std::string_view first = Lines(text).next();
  return first.starts_with("<?xml") ||
         (first.starts_with('<') && text.content.find("graphml") != std::string_view::npos);
}

Listing read_graphml(const Text& text, const ReadOptions& options, Notes& notes) {
  GraphmlReader reader(text, options);
  parse_xml(text, reader);
  return reader.finish(notes);
}

}  // namespace cledit::detail
