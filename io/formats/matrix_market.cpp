#include "io/formats/matrix_market.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

struct Banner {
  bool is_array;
  bool has_values;
  bool is_symmetric;
};

Banner read_banner(Lines& lines) {
  const std::string banner = lowered(lines.next());
  const std::vector<std::string_view> words = words_of(banner);
  if (words.size() != 5 || words[0] != "%%matrixmarket" || words[1] != "matrix" ||
      (words[2] != "array" && words[2] != "coordinate"))
    lines.fail("expected '%%MatrixMarket matrix coordinate|array FIELD SYMMETRY'");
  const bool has_values =
      words[3] == "real" || words[3] == "double" || words[3] == "integer" || words[3] == "unsigned-integer";
  if (!has_values && (words[3] != "pattern" || words[2] == "array"))
    lines.fail("entries of the kind " + shown(words[3]) + " are no weights");
  if (words[4] != "symmetric" && words[4] != "general")
    lines.fail("a " + shown(words[4]) + " matrix gives a pair no single weight");
  return {words[2] == "array", has_values, words[4] == "symmetric"};
}

// Column by column, and of a symmetric matrix only the lower triangle.
void read_array(Lines& lines, const Banner& banner, WeightReader& weights, Listing& listing,
                bool& has_zero_diagonal) {
  const Vertex size = listing.names.size();
  std::string_view line;
  for (Vertex v = 0; v < size; ++v) {
    for (Vertex u = banner.is_symmetric ? v : 0; u < size; ++u) {
      if (line.empty() && (line = lines.next_past_comments()).empty())
        lines.fail("the file ends in column " + std::to_string(v + 1) + " of " + std::to_string(size));
      const std::string_view word = take_word(line);
      if (u == v) has_zero_diagonal = has_zero_diagonal && is_zero(word);
      if (u != v) weights.list(listing, {u, v}, word, lines.number());
    }
  }
  if (!line.empty() || !lines.next_past_comments().empty())
    lines.fail("the array has more entries than its size allows");
}

void read_coordinates(Lines& lines, const Banner& banner, std::uint64_t declared, WeightReader& weights,
                      Listing& listing) {
  const std::size_t size_line = lines.number();
  std::size_t count = 0;
  for (std::string_view line; !(line = lines.next_past_comments()).empty(); ++count) {
    const Vertex u = numbered_vertex(take_word(line), listing.names.size(), lines);
    const Vertex v = numbered_vertex(take_word(line), listing.names.size(), lines);
    const std::string_view value = banner.has_values ? take_word(line) : "1";
    if (value.empty() || !line.empty())
      lines.fail(banner.has_values ? "expected a row, a column and a value"
                                   : "expected only a row and a column");
    if (u != v) weights.list(listing, {u, v}, value, lines.number());
  }
  if (count != declared) fail_on_count(lines, size_line, std::to_string(declared) + " entries", count);
}

}  // namespace

bool is_matrix_market(const Text& text) {
  return lowered(Lines(text).next().substr(0, 14)) == "%%matrixmarket";
}

Listing read_matrix_market(const Text& text, const ReadOptions& options, Notes& notes) {
  Lines lines(text);
  const Banner banner = read_banner(lines);
  std::string_view line = lines.next_past_comments();
  const Vertex size = declared_size(take_word(line), lines);
  if (declared_size(take_word(line), lines) != size)
    lines.fail("the matrix is not square, so it is no graph");
  const std::optional<std::uint64_t> entries = banner.is_array ? 0 : parse_count(take_word(line));
  if (!entries || !line.empty())
    lines.fail(banner.is_array ? "expected ROWS COLUMNS" : "expected ROWS COLUMNS ENTRIES");
  Listing listing{Names::numbered(size), {}, banner.has_values, banner.is_array};
  WeightReader weights(text, options);
  bool has_zero_diagonal = banner.is_array;
  if (banner.is_array) {
    read_array(lines, banner, weights, listing, has_zero_diagonal);
  } else {
    read_coordinates(lines, banner, *entries, weights, listing);
  }
  weights.finish(notes);
  if (has_zero_diagonal && options.threshold) listing.distance_hint = "the matrix has a zero diagonal";
  return listing;
}

}  // namespace cledit::detail
