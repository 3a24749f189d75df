// The Graph Modelling Language: nested lists of keys and values, as in  graph [ node [ id 1 ] ].
#include <algorithm>
#include <boost/locale/utf.hpp>
#include <iterator>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "io/formats/formats.hpp"
#include "io/tables/attributes.hpp"
#include "io/text/entities.hpp"

namespace cledit::detail {
namespace {

class Tokens {
 public:
  explicit Tokens(const Text& text) : rest_(text) {}

  // A bracket, a string with its quotes, or a word. Empty at the end.
  std::string_view next() {
    skip_blanks_and_comments();
    std::string_view& text = rest_.content;
    std::size_t length = std::max<std::size_t>(1, std::min(text.find_first_of(" \t\n[]\""), text.size()));
    if (text.starts_with('"')) {
      if (text.find('"', 1) == std::string_view::npos) fail("a quote is opened and never closed");
      length = text.find('"', 1) + 1;
    }
    return take(length);
  }

  std::size_t line() const { return rest_.first_line; }
  [[noreturn]] void fail(std::string_view cause) const { rest_.fail(line(), cause); }

 private:
  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.content.substr(0, length);
    rest_.first_line += static_cast<std::size_t>(std::count(taken.begin(), taken.end(), '\n'));
    rest_.content.remove_prefix(taken.size());
    return taken;
  }

  void skip_blanks_and_comments() {
    for (take(rest_.content.find_first_not_of(" \t\n")); rest_.content.starts_with('#');
         take(rest_.content.find_first_not_of(" \t\n")))
      take(rest_.content.find('\n'));
  }

  Text rest_;
};

// A string writes &quot; for a quote, and &eacute; or &#233; for é.
std::string value_of(std::string_view token) {
  if (!token.starts_with('"')) return std::string(token);
  std::string value;
  for (std::string_view rest = token.substr(1, token.size() - 2); !rest.empty(); rest.remove_prefix(1)) {
    const std::size_t end = rest.starts_with('&') ? rest.substr(0, 12).find(';') : std::string_view::npos;
    const std::optional<char32_t> entity =
        end == std::string_view::npos ? std::nullopt : entity_value(rest.substr(1, end - 1));
    if (entity) {
      boost::locale::utf::utf_traits<char>::encode(*entity, std::back_inserter(value));
      rest.remove_prefix(end);
    } else {
      value += rest.front();
    }
  }
  return value;
}

// Visits the keys and values of a list up to `end`. A value "[" leaves it to the visitor to read that list.
template <class Visit>
void read_list(Tokens& tokens, std::string_view end, Visit visit) {
  for (std::string_view key; (key = tokens.next()) != end;) {
    if (key.empty()) tokens.fail("the file ends inside a list");
    if (key == "[" || key == "]" || key.starts_with('"')) tokens.fail("expected a key, found " + shown(key));
    const std::string_view value = tokens.next();
    if (value.empty() || value == "]") tokens.fail("the key " + shown(key) + " has no value");
    visit(key, value);
  }
}

void skip_list(Tokens& tokens) {
  for (std::size_t depth = 1; depth > 0;) {
    const std::string_view token = tokens.next();
    if (token.empty()) tokens.fail("the file ends inside a list");
    depth = token == "[" ? depth + 1 : token == "]" ? depth - 1 : depth;
  }
}

void read_element(Tokens& tokens, bool is_node, AttributedGraph& graph) {
  const std::size_t line = tokens.line();
  std::map<std::string_view, std::string> values;
  read_list(tokens, "]", [&](std::string_view key, std::string_view value) {
    if (value == "[") return skip_list(tokens);
    const bool is_single = key == "id" || key == "source" || key == "target" || key == "weight";
    if (!values.emplace(key, value_of(value)).second && is_single)
      tokens.fail("the key " + shown(key) + " is given twice");
  });
  const auto take = [&](std::string_view key) {
    auto found = values.extract(key);
    if (!found) tokens.fail(std::string(is_node ? "the node" : "the edge") + " has no " + std::string(key));
    return std::move(found.mapped());
  };
  is_node ? graph.add_node(take("id"), line) : graph.add_edge(take("source"), take("target"), line);
  for (const auto& [key, value] : values)
    is_node ? graph.set_node_attribute(key, value) : graph.set_edge_attribute(key, value);
}

}  // namespace

bool is_gml(const Text& text) {
  try {
    Tokens tokens(text);
    for (int keys = 0; keys < 4; ++keys) {
      const std::string_view key = tokens.next();
      if (tokens.next() == "[") return key == "graph";
    }
    return false;
  } catch (const FileError&) {
    return false;
  }
}

Listing read_gml(const Text& text, const ReadOptions& options, Notes& notes) {
  AttributedGraph graph(text, options);
  Tokens tokens(text);
  int graphs = 0;
  read_list(tokens, "", [&](std::string_view outer_key, std::string_view outer_value) {
    if (outer_value != "[") return;
    if (outer_key != "graph") return skip_list(tokens);
    if (++graphs > 1) tokens.fail("the file holds a second graph; save one");
    read_list(tokens, "]", [&](std::string_view key, std::string_view value) {
      if (key == "directed" && value == "1") graph.mark_directed();
      if (value == "[")
        key == "node" || key == "edge" ? read_element(tokens, key == "node", graph) : skip_list(tokens);
    });
  });
  if (graphs == 0) tokens.fail("the file holds no 'graph [ ... ]'");
  return graph.finish({"weight", "value"}, AttributedGraph::Naming::kIfUnique, notes);
}

}  // namespace cledit::detail
