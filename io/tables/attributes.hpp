// A graph whose nodes and edges carry named values, and the choice of names and weights among those.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/listing.hpp"
#include "io/tables/signs.hpp"

namespace cledit::detail {

// The readers of GraphML, GML and NetworkX's lists fill one of these.
class AttributedGraph {
 public:
  AttributedGraph(const Text& text, const ReadOptions& options) : text_(text), options_(options) {}

  // An edge may name a node before it is declared. Attributes belong to the node or edge that came last.
  void add_node(std::string_view id, std::size_t line);
  void add_edge(std::string_view source, std::string_view target, std::size_t line);
  void set_node_attribute(std::string_view name, std::string_view value);
  void set_edge_attribute(std::string_view name, std::string_view value);
  void mark_directed() { is_directed_ = true; }
  // For the edges without a value of their own.
  void set_edge_default(std::string_view name, std::string_view value);

  enum class Naming {
    kById,       // Edges declare their own nodes.
    kIfGeneric,  // By "name" or "label" if the ids are n0, n1, ...
    kIfUnique,   // By those wherever they tell the nodes apart.
  };
  // The weights are the attribute that options.columns names, or the first of `weight_names` that there is.
  Listing finish(std::initializer_list<std::string_view> weight_names, Naming naming, Notes& notes);

 private:
  using Column = std::vector<std::optional<std::string>>;
  using Attributes = std::map<std::string, Column, std::less<>>;

  struct Edge {
    Pair ends;
    std::size_t line;
  };

  Vertex vertex(std::string_view id, std::size_t line);
  std::optional<std::string> weight_attribute(std::initializer_list<std::string_view> names,
                                              Notes& notes) const;
  // The value of each edge, or else the default, or else `fallback`.
  Column take_values(const std::string& attribute, const std::string& fallback);
  std::optional<Names> names_by(const Column& column, bool must_do) const;
  Names choose_names(Naming naming, Notes& notes) const;

  Text text_;
  const ReadOptions& options_;
  bool is_directed_ = false;
  Names ids_;
  std::vector<std::size_t> lines_;  // By vertex: where it is declared, or else first used.
  std::vector<char> is_declared_;
  std::vector<Vertex> declared_;  // In the order of the file.
  std::vector<Edge> edges_;
  Attributes of_nodes_;  // By position in declared_.
  Attributes of_edges_;
  std::map<std::string, SignWatch, std::less<>> sign_watches_;
  std::map<std::string, std::string, std::less<>> edge_defaults_;
};

}  // namespace cledit::detail
