// PACE 2021 graphs: "p cep N M", then M edges.
#include <ostream>

#include "io/formats/formats.hpp"

namespace cledit::detail {
namespace {

constexpr std::size_t kShortestEdgeLine = 4;

bool is_problem_line(std::string_view line) {
  if (take_word(line) != "p") return false;
  return take_word(line) == "cep" || (parse_count(take_word(line)) && parse_count(take_word(line)));
}

// The short way for the line "u v", which nearly every line is.
std::optional<Pair> plain_edge(std::string_view line, Vertex size) {
  std::size_t at = 0;
  const auto take_index = [&] {
    Vertex number = 0;
    for (; at < line.size() && is_digit(line[at]) && number <= kMostVertices; ++at)
      number = 10 * number + static_cast<Vertex>(line[at] - '0');
    return number - 1;
  };
  const Vertex u = take_index();
  if (at == line.size() || line[at++] != ' ') return std::nullopt;
  const Vertex v = take_index();
  return at == line.size() && u < size && v < size ? std::optional(Pair{u, v}) : std::nullopt;
}

}  // namespace

// One other line may come first: a title, or the offset of a kernel.
bool is_pace(const Text& text) {
  Lines lines(text);
  return is_problem_line(lines.next_past_pace_comments()) || is_problem_line(lines.next_past_pace_comments());
}

Listing read_pace(const Text& text, const ReadOptions& /*options*/, Notes& notes) {
  Lines lines(text);
  std::string_view line = lines.next_past_pace_comments();
  if (!is_problem_line(line) && is_pace(text)) {
    std::string_view words = line;
    if (parse_count(take_word(words)) && parse_count(take_word(words)))
      lines.fail("an edge comes before the line 'p cep N M'");
    notes.add("line " + std::to_string(lines.number()) + ", " + shown(line) + ", is not part of the graph");
    line = lines.next_past_pace_comments();
  }
  const std::string expected = "expected 'p cep VERTICES EDGES', found " + shown(line);
  if (take_word(line) != "p" || take_word(line) != "cep") lines.fail(expected);
  Listing listing{Names::numbered(declared_size(take_word(line), lines)), {}, false};
  const std::optional<std::uint64_t> declared = parse_count(take_word(line));
  if (!declared || !line.empty()) lines.fail(expected);
  const std::string promise =
      "line " + std::to_string(lines.number()) + " declares " + counted(*declared, "edge");

  listing.pairs.reserve(std::min<std::uint64_t>(*declared, text.content.size() / kShortestEdgeLine));
  const auto vertex = [&](std::string_view word) {
    return numbered_vertex(word, listing.names.size(), lines);
  };
  while (!(line = lines.next_past_pace_comments()).empty()) {
    if (listing.pairs.size() == *declared && is_digit(line.front()))
      lines.fail(promise + ", but there are more");
    if (const std::optional<Pair> edge = plain_edge(line, listing.names.size())) {
      listing.pairs.push_back({edge->u, edge->v, kOne, lines.number()});
      continue;
    }
    std::string_view rest = line;
    const std::string_view u = take_word(rest);
    const std::string_view v = take_word(rest);
    if (v.empty() || !(rest.empty() || is_comment(trimmed(rest))))
      lines.fail("expected an edge of two vertices, found " + shown(line));
    listing.pairs.push_back({vertex(u), vertex(v), kOne, lines.number()});
  }
  if (listing.pairs.size() < *declared) {
    lines.fail(promise + ", but the file ends after " + std::to_string(listing.pairs.size()));
  }
  return listing;
}

void write_pace(std::ostream& out, const Graph& graph) {
  out << "p cep " << graph.size() << ' ' << graph.edge_count() << '\n';
  graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    if (weight > 0) out << u + 1 << ' ' << v + 1 << '\n';
  });
}

}  // namespace cledit::detail
