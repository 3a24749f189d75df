// Matrix Market files, as coordinates or as a whole array.
#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/formats/formats.hpp"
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
  const bool is_symmetric = words[4] == "symmetric" || words[4] == "hermitian";
  if (!is_symmetric && words[4] != "general")
    lines.fail("a " + shown(words[4]) + " matrix gives a pair no single weight");
  return {words[2] == "array", has_values, is_symmetric};
}

// Column by column, and of a symmetric matrix only the lower triangle.
void read_array(Lines& lines, const Banner& banner, WeightReader& weights, Listing& listing) {
  const Vertex size = listing.names.size();
  std::string_view line;
  for (Vertex v = 0; v < size; ++v) {
    for (Vertex u = banner.is_symmetric ? v : 0; u < size; ++u) {
      if (line.empty() && (line = lines.next_past_comments()).empty())
        lines.fail("the file ends in column " + std::to_string(v + 1) + " of " + std::to_string(size));
      weights.list(listing, {u, v}, take_word(line), lines.number());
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
    weights.list(listing, {u, v}, value, lines.number());
  }
  if (count != declared) fail_on_count(lines, size_line, std::to_string(declared) + " entries", count);
}

// Entries of the same place add up, as in SciPy and MATLAB. The two triangles of a general matrix are still
// to agree.
void add_up_repeats(const Text& text, const Banner& banner, Listing& listing, Notes& notes) {
  std::vector<ListedPair>& pairs = listing.pairs;
  const auto ascends = [&](auto key) {
    return std::adjacent_find(pairs.begin(), pairs.end(),
                              [&](auto& a, auto& b) { return key(a) >= key(b); }) == pairs.end();
  };
  if (!banner.is_symmetric && (ascends([](auto& pair) { return std::pair(pair.u, pair.v); }) ||
                               ascends([](auto& pair) { return std::pair(pair.v, pair.u); })))
    return;
  const std::size_t entries = pairs.size();
  const auto middle = std::stable_partition(
      pairs.begin(), pairs.end(), [&](auto& pair) { return banner.is_symmetric || pair.u <= pair.v; });
  std::vector<ListedPair> lower(middle, pairs.end());
  pairs.erase(middle, pairs.end());
  for (std::vector<ListedPair>* half : {&pairs, &lower}) {
    if (const std::optional<Clash> clash = combine_duplicates(listing.names.size(), *half, Duplicates::kSum))
      text.fail(clash->second.origin,
                "this entry and that of line " + std::to_string(clash->first.origin) + " have no sum");
  }
  pairs.insert(pairs.end(), lower.begin(), lower.end());
  if (pairs.size() < entries) notes.add("repeated entries add up (see --duplicates)");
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
  Listing listing{Names::numbered(size), {}, banner.has_values, true};
  WeightReader weights(text, options);
  if (banner.is_array) {
    read_array(lines, banner, weights, listing);
  } else {
    read_coordinates(lines, banner, *entries, weights, listing);
    if (options.duplicates == Duplicates::kRefuse) add_up_repeats(text, banner, listing, notes);
  }
  weights.finish(notes);
  return listing;
}

}  // namespace cledit::detail
