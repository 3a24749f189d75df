// Formats that cledit does not read, but knows by sight.
#include <string>
#include <string_view>

#include "io/formats/formats.hpp"

namespace cledit::detail {
namespace {

constexpr std::size_t kHeadBytes = 4096;

bool has(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

// The first lines that are no comments as one line, in lower case.
std::string head_of(Text text) {
  text.content = text.content.substr(0, kHeadBytes);
  if (const std::size_t end = text.content.find("*/");
      end != std::string_view::npos && Lines(text).next().starts_with("/*"))
    text.content.remove_prefix(end + 2);
  std::string head;
  Lines lines(text);
  for (std::string_view line; !(line = lines.next_past_comments()).empty();) head += lowered(line) + ' ';
  return head;
}

// "strict digraph G {", where only the kind of graph and the brace are sure to be there.
bool is_dot(std::string_view head) {
  const std::size_t brace = head.find('{');
  if (brace == std::string_view::npos || head.substr(brace).starts_with("{'") ||
      head.substr(brace).starts_with("{}"))
    return false;
  head = head.substr(0, brace);
  std::string_view kind = take_word(head);
  if (kind == "strict") kind = take_word(head);
  const std::string_view name = trimmed(head);
  return (kind == "graph" || kind == "digraph") && (words_of(name).size() < 2 || name.starts_with('"'));
}

// "dl n=5", or "dl nr = 3, nc = 4".
bool is_ucinet(std::string_view head) {
  if (!head.starts_with("dl ") && !head.starts_with("dl,")) return false;
  const std::size_t equals = head.find('=');
  if (equals == std::string_view::npos) return false;
  const std::string_view key = trimmed(head.substr(3, equals - 3));
  return key == "n" || key == "nr" || key == "nc" || key == "nm" || key == "format";
}

bool is_node_link(std::string_view head, std::string_view whole) {
  return head.starts_with('{') && trimmed(head.substr(1)).starts_with('"') && has(whole, "\"nodes\"") &&
         (has(whole, "\"links\"") || has(whole, "\"edges\""));
}

}  // namespace

void refuse_foreign_format(const Text& text) {
  const std::string head = head_of(text);
  const auto refuse = [&](const std::string& format, const std::string& remedy) {
    text.fail(text.first_line, "this is " + format + ", which cledit does not read; convert it " + remedy);
  };
  const auto by_networkx = [](const std::string& graph) {
    return "in Python: networkx.write_graphml(" + graph + ", \"graph.graphml\")";
  };
  if (is_dot(head)) refuse("DOT", "with Graphviz: gv2gml FILE > graph.gml");
  if (head.starts_with('<') && has(head, "<gexf")) refuse("GEXF", by_networkx("networkx.read_gexf(FILE)"));
  if (is_ucinet(head))
    refuse("UCINET's DL", "in Python: igraph.Graph.Read_DL(FILE).write_graphml(\"graph.graphml\")");
  if (is_node_link(head, text.content)) {
    const std::string key = has(text.content, "\"links\"") ? "links" : "edges";
    refuse("node-link JSON",
           by_networkx("networkx.node_link_graph(json.load(open(FILE)), edges=\"" + key + "\")"));
  }
}

}  // namespace cledit::detail
