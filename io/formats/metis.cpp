// METIS graphs: "N M [FORMAT [CONSTRAINTS]]", then a line of neighbours for each vertex.
#include <array>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "io/formats/formats.hpp"
#include "io/tables/weight_reader.hpp"
#include "io/text/output_file.hpp"
#include "kernel/support/random.hpp"

namespace cledit::detail {
namespace {

struct MetisHead {
  Vertex size = 0;
  std::uint64_t edges = 0;
  std::uint64_t vertex_fields = 0;  // Sizes and weights of a vertex, before its neighbours.
  bool has_weights = false;
};

std::optional<MetisHead> head_of(std::string_view line) {
  const std::vector<std::string_view> words = words_of(line.substr(0, 100));
  std::array<std::uint64_t, 4> numbers{0, 0, 0, 1};
  if (words.size() < 2 || words.size() > numbers.size()) return std::nullopt;
  for (std::size_t i = 0; i < words.size(); ++i) numbers[i] = parse_count(words[i]).value_or(UINT64_MAX);
  const auto [size, edges, format, constraints] = numbers;
  if (size > kMostVertices || edges > size * size || format > 111 || format % 10 > 1 ||
      format / 10 % 10 > 1 || constraints > 1000)
    return std::nullopt;
  return MetisHead{static_cast<Vertex>(size), edges,
                   format / 100 + format / 10 % 10 * std::max<std::uint64_t>(constraints, 1),
                   format % 10 == 1};
}

// Visits (pair, weight, line) for each listed neighbour. A blank line is a vertex without any.
template <class Visit>
MetisHead walk(const Text& text, Visit visit) {
  Lines lines(text);
  const std::optional<MetisHead> head = head_of(lines.next_past_comments());
  if (!head) lines.fail("expected 'VERTICES EDGES [FORMAT [CONSTRAINTS]]'");
  const std::size_t head_line = lines.number();
  std::size_t comments = 0;
  std::size_t arcs = 0;
  std::uint64_t imbalance = 0;
  for (std::string_view line; !(line = lines.next()).empty();) {
    comments += is_comment(line) ? 1U : 0U;
    if (is_comment(line)) continue;
    const std::size_t u = lines.number() - head_line - comments - 1;
    if (u >= head->size)
      lines.fail("there are more lines than the " + std::to_string(head->size) + " vertices");
    for (std::uint64_t i = 0; i < head->vertex_fields; ++i) take_word(line);
    for (; !line.empty(); ++arcs) {
      const Vertex v = numbered_vertex(take_word(line), head->size, lines);
      const std::string_view weight = head->has_weights ? take_word(line) : "1";
      if (v == u || weight.empty())
        lines.fail(v == u ? "a vertex lists itself" : "a neighbour has no weight");
      imbalance += mix(u << 32 | v) - mix(std::size_t{v} << 32 | u);
      visit(Pair{static_cast<Vertex>(u), v}, weight, lines.number());
    }
  }
  if (arcs != 2 * head->edges)
    fail_on_count(lines, head_line,
                  counted(head->edges, "edge") + ", so " + counted(2 * head->edges, "neighbour"), arcs);
  if (imbalance != 0) text.fail(head_line, "an edge is listed from only one of its ends");
  return *head;
}

// An edge list has the same number of words in each row.
bool is_ragged(Lines lines) {
  std::set<std::size_t> widths;
  for (int row = 0; row < 200; ++row) widths.insert(words_of(lines.next_past_comments()).size());
  widths.erase(0);
  return widths.size() > 1 || (widths.size() == 1 && *widths.begin() > 3);
}

}  // namespace

bool is_metis(const Text& text) {
  Lines lines(text);
  const std::optional<MetisHead> head = head_of(lines.next_past_comments());
  if (!head) return false;
  const std::string extension = extension_of(text.file);
  if (extension == ".metis" || (extension == ".graph" && (head->edges == 0 || is_ragged(lines)))) return true;
  if (head->edges == 0) return false;
  try {
    walk(text, [](Pair, std::string_view, std::size_t) {});
    return true;
  } catch (const FileError&) {
    return false;
  }
}

Listing read_metis(const Text& text, const ReadOptions& options, Notes& notes) {
  Listing listing;
  WeightReader weights(text, options);
  const MetisHead head = walk(text, [&](Pair pair, std::string_view weight, std::size_t line) {
    weights.list(listing, pair, weight, line);
  });
  weights.finish(notes);
  listing.names = Names::numbered(head.size);
  listing.has_values = head.has_weights;
  // Each edge is there twice, and is still one edge.
  if (options.duplicates == Duplicates::kSum)
    std::erase_if(listing.pairs, [](const ListedPair& pair) { return pair.u > pair.v; });
  notes.add("the file is a METIS graph");
  return listing;
}

}  // namespace cledit::detail
