// NetworkX's edge lists, whose rows end in a Python dictionary:  a b {'weight': 2}
#include <algorithm>
#include <string_view>

#include "io/formats/formats.hpp"
#include "io/tables/attributes.hpp"

namespace cledit::detail {
namespace {

// Takes a string, or anything else up to the next comma or colon outside brackets.
std::string_view take_item(std::string_view& rest, const Lines& lines) {
  int depth = 0;
  char quote = 0;
  std::size_t end = 0;
  for (; end < rest.size() && (depth > 0 || quote != 0 || (rest[end] != ',' && rest[end] != ':')); ++end) {
    const char c = rest[end];
    if (quote != 0) {
      end += c == '\\' ? 1 : 0;
      quote = c == quote ? '\0' : quote;
    } else if (c == '\'' || c == '"') {
      quote = c;
    } else {
      depth += c == '(' || c == '[' || c == '{' ? 1 : c == ')' || c == ']' || c == '}' ? -1 : 0;
    }
  }
  if (depth != 0 || quote != 0) lines.fail("a quote or bracket in the dictionary is never closed");
  std::string_view item = trimmed(rest.substr(0, end));
  rest.remove_prefix(std::min(end + 1, rest.size()));
  // NumPy 2 writes np.float64(0.5).
  if (item.starts_with("np.") && item.ends_with(')'))
    item = item.substr(item.find('(') + 1, item.size() - item.find('(') - 2);
  const bool is_string = item.size() > 1 && (item.front() == '\'' || item.front() == '"');
  return is_string ? item.substr(1, item.size() - 2) : item;
}

}  // namespace

bool is_networkx(const Text& text) {
  const std::string_view first = Lines(text).next_past_comments();
  const std::size_t open = first.find('{');
  if (open == std::string_view::npos || open < 4 || !first.ends_with('}')) return false;
  return (first[open + 1] == '}' || first[open + 1] == '\'') &&
         std::string_view(" \t,;|").find(first[open - 1]) != std::string_view::npos;
}

Listing read_networkx(const Text& text, const ReadOptions& given, Notes& notes) {
  // Columns 1,2 leave the dictionaries out.
  ReadOptions options = given;
  const bool has_values = options.columns.size() != 2;
  if (!has_values) options.columns.clear();
  if (options.header == true)
    text.fail(text.first_line, "a list with dictionaries has no header, so --header yes does not apply");
  if (options.has_separate_ids == true)
    text.fail(text.first_line, "a list with dictionaries is of one graph, so --ids separate does not apply");
  AttributedGraph graph(text, options);
  Lines lines(text);
  for (std::string_view line;
       !(line = options.comments ? lines.next_past_comments() : lines.next()).empty();) {
    const std::size_t open = std::min(line.find("{'"), line.rfind("{}"));
    if (open == std::string_view::npos || open == 0 || !line.ends_with('}'))
      lines.fail("the row lacks the dictionary that the first one has");
    const char delimiter = line[open - 1];
    const std::string_view names = trimmed(line.substr(0, open - 1));
    const std::size_t middle = names.find(delimiter);
    const std::string_view second = middle == std::string_view::npos ? "" : trimmed(names.substr(middle + 1));
    if (middle == 0 || second.empty() || second.find(delimiter) != std::string_view::npos)
      lines.fail(
          "expected two names before the dictionary; write the file with a delimiter that no name holds");
    graph.add_edge(trimmed(names.substr(0, middle)), second, lines.number());
    for (std::string_view rest = line.substr(open + 1, line.size() - open - 2);
         (has_values || options.has_signs()) && !trimmed(rest).empty();) {
      const std::string_view name = take_item(rest, lines);
      const std::string_view value = take_item(rest, lines);
      if (has_values || name == options.sign) graph.set_edge_attribute(name, value);
    }
  }
  return graph.finish({"weight"}, AttributedGraph::Naming::kById, notes);
}

}  // namespace cledit::detail
