// DIMACS graphs: "p edge N M", then lines "e U V" or "a U V", each perhaps with a weight.
#include <algorithm>
#include <array>
#include <string_view>
#include <vector>

#include "io/formats/formats.hpp"
#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

bool is_problem(std::string_view word) {
  constexpr std::array<std::string_view, 7> kProblems{"edge", "edges", "col", "clq", "clique", "sp", "max"};
  return std::find(kProblems.begin(), kProblems.end(), word) != kProblems.end();
}

}  // namespace

bool is_dimacs(const Text& text) {
  std::string_view line = Lines(text).next_past_pace_comments();
  return take_word(line) == "p" && is_problem(take_word(line)) && parse_count(take_word(line)) &&
         parse_count(take_word(line));
}

Listing read_dimacs(const Text& text, const ReadOptions& options, Notes& notes) {
  Lines lines(text);
  std::string_view line = lines.next_past_pace_comments();
  if (!is_dimacs(text)) lines.fail("expected 'p edge VERTICES EDGES', found " + shown(line));
  const std::vector<std::string_view> problem = words_of(line);
  const std::size_t problem_line = lines.number();
  Listing listing{Names::numbered(declared_size(problem[2], lines)), {}, false};
  if (problem[1] == "sp") listing.distance_hint = "this is a shortest-path problem";
  WeightReader weights(text, options);
  std::size_t count = 0;
  while (!(line = lines.next_past_pace_comments()).empty()) {
    const std::string_view kind = take_word(line);
    if (kind == "n" || kind == "v") continue;  // Of a vertex.
    if (kind != "e" && kind != "a")
      lines.fail("expected an edge 'e U V', found a line that starts with " + shown(kind));
    const Vertex u = numbered_vertex(take_word(line), listing.names.size(), lines);
    const Vertex v = numbered_vertex(take_word(line), listing.names.size(), lines);
    const std::string_view value = take_word(line);
    if (count++ == 0) listing.has_values = !value.empty();
    if (!line.empty() || (!listing.has_values && !value.empty()))
      lines.fail("the edge has more fields than the first one");
    listing.is_directed = listing.has_parallel_edges = listing.is_directed || kind == "a";
    weights.list(listing, {u, v}, listing.has_values ? value : "1", lines.number());
  }
  // Some of the classic files count each edge twice, and some list it twice.
  const std::uint64_t declared = parse_count(problem[3]).value_or(0);
  if (count != declared && count != 2 * declared && 2 * count != declared)
    fail_on_count(lines, problem_line, counted(declared, "edge"), count);
  if (2 * count == declared && count > 0)
    notes.warn("the file has half of the " + counted(declared, "edge") +
               " that it declares; check that it is whole");
  weights.finish(notes);
  return listing;
}

}  // namespace cledit::detail
