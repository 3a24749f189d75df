// Square matrices, as spreadsheets, data frames and NumPy save them. One triangle is enough.
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/formats/formats.hpp"
#include "io/tables/matrix_layout.hpp"
#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

using Match = MatrixLayout::Match;

Names labels_of(const Text& text, const MatrixLayout& layout, std::size_t rows) {
  if (!layout.header) return Names::numbered(static_cast<Vertex>(rows));
  Names names;
  const auto& [fields, line, is_quoted] = *layout.header;
  for (std::size_t i = layout.has_corner ? 1 : 0; i < fields.size(); ++i) {
    const Vertex expected = names.size();
    if (fields[i].empty()) text.fail(line, "column " + std::to_string(i + 1) + " has no label");
    if (names.add(fields[i]) != expected)
      text.fail(line, "the label " + shown(fields[i]) + " is given twice");
  }
  return names;
}

[[noreturn]] void fail_on_label(const Rows& rows, const Names& columns, Vertex position) {
  const std::string there = position < columns.size() ? ", and column " + std::to_string(position + 1) +
                                                            " is " + shown(columns[position])
                                                      : "";
  rows.fail("the row " + shown(rows.fields()[0]) + " has no column of that label" + there +
            "; the labels of rows and columns have to match");
}

}  // namespace

bool is_square_matrix(const Text& text, const ReadOptions& options) {
  return find_matrix_layout(Sample(text, options), options).has_value();
}

Listing read_square_matrix(const Text& text, const ReadOptions& options, Notes& notes) {
  const Sample sample(text, options);
  if (sample.rows().empty()) return {};
  std::optional<MatrixLayout> found = find_matrix_layout(sample, options);
  const MatrixLayout layout = found ? std::move(*found) : assume_matrix_layout(sample, options);
  Rows rows = sample.all_rows();
  for (std::size_t i = 0; i < layout.titles && rows.next(); ++i)
    notes.add("line " + std::to_string(rows.line()) + " is a title");
  if (layout.header && layout.header_is_row) rows.next();
  require_meaning_of_corner(layout, options, text);
  if (!layout.header) notes.add("the file is a matrix without a header");

  Listing listing{labels_of(text, layout, layout.header ? 0 : sample.count_rows()), {}, true, true};
  const Vertex size = listing.names.size();
  const std::size_t first_cell = layout.has_row_labels ? 1 : 0;
  Names row_labels;
  std::vector<std::vector<bool>> is_filled(size);
  std::vector<std::size_t> line_of(size);
  WeightReader weights(text, options);
  for (Vertex count = 0; rows.next(); ++count) {
    const Fields& fields = rows.fields();
    const Vertex u =
        layout.match == Match::kByLabel ? listing.names.find(fields[0]).value_or(kNoVertex) : count;
    if (u == kNoVertex) fail_on_label(rows, listing.names, count);
    if (u >= size) rows.fail("there are more rows than the " + counted(size, "column"));
    if (std::exchange(line_of[u], rows.line()) != 0 ||
        (layout.match == Match::kRowsName && (fields[0].empty() || row_labels.add(fields[0]) != u)))
      rows.fail("the row " + shown(fields[0]) + " is given twice");
    if (fields.size() > first_cell + size)
      rows.fail("the row has more cells than the " + counted(size, "column"));
    is_filled[u].resize(fields.size() - first_cell);
    for (Vertex v = 0; v < is_filled[u].size(); ++v) {
      const std::string_view cell = fields[first_cell + v];
      if (cell.empty()) continue;
      is_filled[u][v] = true;
      weights.list(listing, {u, v}, cell, rows.line());
    }
  }

  const auto has_cell = [&](Vertex u, Vertex v) { return v < is_filled[u].size() && is_filled[u][v]; };
  for (Vertex u = 0; u < size; ++u) {
    if (line_of[u] == 0) rows.fail("the file ends without a row for " + shown(listing.names[u]));
    for (Vertex v = 0; v < u && !options.skip_empty_weights; ++v) {
      if (!has_cell(u, v) && !has_cell(v, u)) weights.list(listing, {u, v}, "", line_of[u]);
    }
  }
  weights.finish(notes);
  if (layout.match == Match::kRowsName) listing.names = std::move(row_labels);
  return listing;
}

}  // namespace cledit::detail
