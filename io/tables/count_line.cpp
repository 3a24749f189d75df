#include "io/tables/count_line.hpp"

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cledit::detail {
namespace {

// With fewer rows, a first pair fits the counts by chance too often.
constexpr std::size_t kLeastRowsToTrust = 4;

// What the rows below the first hold.
struct Body {
  explicit Body(const Sample& sample) {
    Rows next = sample.all_rows();
    for (next.next(); next.next(); ++rows) {
      const Fields& fields = next.fields();
      width = std::max(width, fields.size());
      are_pairs = are_pairs && fields.size() == width && (width == 2 || width == 3) && fields[0] != fields[1];
      for (const std::string_view name : std::span(fields).first(std::min<std::size_t>(fields.size(), 2)))
        names.add(name);
    }
    for (Vertex v = 0; v < names.size(); ++v) {
      const std::optional<std::uint64_t> id = parse_count(names[v]);
      has_ids = has_ids && id;
      greatest = std::max(greatest, id.value_or(0));
    }
    if (!has_ids) greatest = names.size();
  }

  bool has(std::uint64_t id) const { return names.find(std::to_string(id)).has_value(); }
  // Ids may count from 0 or from 1, and a few vertices may have no pair.
  bool fits_vertices(std::uint64_t count) const { return greatest <= count && count <= 2 * greatest + 2; }
  // Each pair may be listed in both directions.
  bool fits_pairs(std::uint64_t count) const { return count == rows || 2 * count == rows; }

  std::size_t rows = 0;
  std::size_t width = 0;
  bool are_pairs = true;
  Names names;
  bool has_ids = true;
  std::uint64_t greatest = 0;
};

std::vector<std::uint64_t> counts_of(const SampleRow& row) {
  std::vector<std::uint64_t> counts;
  for (const std::string& field : row.fields) counts.push_back(parse_count(field).value_or(UINT64_MAX));
  const bool is_line = counts.size() < 3 || (counts.size() == 3 && counts[0] == counts[1]);
  if (!is_line || *std::max_element(counts.begin(), counts.end()) >= kMostVertices * kMostVertices ||
      counts[0] > kMostVertices)
    counts.clear();
  return counts;
}

// A look at the sample spares most files the pass over all their rows.
bool may_count(SampleRows rows, std::span<const std::uint64_t> counts) {
  if (counts.size() < rows[1].fields.size()) return true;
  const auto exceeds = [&](const SampleRow& row) {
    return row.fields.size() > 1 && std::max(parse_count(row.fields[0]).value_or(0),
                                             parse_count(row.fields[1]).value_or(0)) > counts[0];
  };
  return counts.back() + 1 >= rows.size() / 2 && std::none_of(rows.begin() + 1, rows.end(), exceeds);
}

}  // namespace

std::optional<Vertex> find_count_line(const Text& text, const Sample& sample, const ReadOptions& options,
                                      Notes& notes) {
  const SampleRows rows = sample.rows();
  if (rows.size() < 2 || options.header == false) return std::nullopt;
  const std::vector<std::uint64_t> counts = counts_of(rows[0]);
  if (counts.empty() || !may_count(rows, counts)) return std::nullopt;
  const Body body(sample);
  const std::string line = "line " + std::to_string(rows[0].line);
  const auto declared = static_cast<Vertex>(
      body.fits_vertices(counts[0]) && (counts.size() > 1 || !body.fits_pairs(counts[0])) ? counts[0] : 0);
  if (counts.size() == 1 || options.header == true) return declared;

  const bool fits = body.fits_pairs(counts.back()) && body.greatest <= counts[0];
  const bool joins_known = body.has(counts[0]) && body.has(counts[1]);
  if (counts.size() < body.width) {
    if (fits || (joins_known && (options.empty_weight || options.skip_empty_weights)))
      return fits ? std::optional(declared) : std::nullopt;
    if (counts[0] == counts[1] && counts.size() == 2) return std::nullopt;
    text.fail(rows[0].line, "the row has no weight. As counts it declares " + counted(counts.back(), "pair") +
                                " of " + std::to_string(counts[0]) + " vertices, but the file has " +
                                std::to_string(body.rows) + " of " + std::to_string(body.greatest) +
                                "; if the file is whole, --header yes skips the row");
  }
  const bool is_counts =
      fits && body.fits_vertices(counts[0]) && (body.rows >= kLeastRowsToTrust || !body.has(counts.back()));
  const bool is_odd =
      counts[0] - body.greatest <= 1 && counts.back() > counts[0] + 1 && !body.has(counts.back());
  if (is_counts && joins_known && counts.size() == 2)
    notes.warn(line + " was read as the numbers of vertices and pairs; if it is a pair, give --header no");
  if (!is_counts && (fits || is_odd))
    notes.warn(line +
               " was read as a pair; if it holds the numbers of vertices and pairs, give --header yes");
  return is_counts ? std::optional(declared) : std::nullopt;
}

bool is_count_above_pairs(const Sample& sample) {
  const SampleRows rows = sample.rows();
  if (rows.size() < 3 || counts_of(rows[0]).size() != 1 || rows[1].fields.size() > 3) return false;
  const std::uint64_t count = counts_of(rows[0])[0];
  const Body body(sample);
  if (!body.are_pairs) return false;
  const auto has_word = [](const SampleRow& row) { return is_word(row.fields[0]) && is_word(row.fields[1]); };
  return (body.has_ids || std::any_of(rows.begin() + 1, rows.end(), has_word)) &&
         (body.fits_pairs(count) || body.fits_vertices(count));
}

}  // namespace cledit::detail
