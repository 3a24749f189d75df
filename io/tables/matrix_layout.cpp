#include "io/tables/matrix_layout.hpp"

#include <algorithm>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/tables/columns.hpp"
#include "io/tables/headings.hpp"
#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

using Labels = std::span<const std::string>;
using Match = MatrixLayout::Match;

// 1, 2, 3, or V1, V2, V3.
bool are_generic(Labels labels) {
  std::vector<std::string> numbers;
  for (const std::string& label : labels)
    numbers.push_back(label.substr(label.starts_with('V') || label.starts_with('X') ? 1 : 0));
  return counts_up(numbers);
}

bool are_distinct_ids(Labels labels) {
  std::set<std::optional<std::uint64_t>> ids;
  for (const std::string& label : labels) ids.insert(parse_count(label));
  return ids.size() == labels.size() && !ids.contains(std::nullopt);
}

// R's read.csv turns the label 7-a into X7.a, above the columns only.
bool is_garbled(std::string_view column, std::string_view row) {
  if (column.size() == row.size() + 1 && column.starts_with('X')) column.remove_prefix(1);
  return std::equal(column.begin(), column.end(), row.begin(), row.end(),
                    [](char a, char b) { return a == b || a == '.'; });
}

std::size_t count_labelled(SampleRows rows, Labels labels) {
  const std::set<std::string_view> known(labels.begin(), labels.end());
  return static_cast<std::size_t>(std::count_if(
      rows.begin(), rows.end(), [&](const SampleRow& row) { return known.contains(row.fields[0]); }));
}

// A mistyped cell should get the error of a matrix.
bool holds_cells(SampleRows rows, std::size_t from) {
  std::ptrdiff_t lead = 0;
  for (const SampleRow& row : rows) {
    for (const std::string& field : std::span(row.fields).subspan(from)) lead += is_cell(field) ? 1 : -15;
  }
  return lead >= 0;
}

struct Shape {
  bool is_symmetric = true;
  bool has_even_diagonal = true;
};

// Of the corner that the sample shows. The cells of a row start at `from`.
Shape shape_of(SampleRows rows, std::size_t from) {
  const auto cell = [&](std::size_t u, std::size_t v) {
    return Decimal::parse(from + v < rows[u].fields.size() ? rows[u].fields[from + v] : "");
  };
  Shape shape;
  for (std::size_t u = 0; u < rows.size(); ++u) {
    shape.has_even_diagonal = shape.has_even_diagonal && cell(u, u) == cell(0, 0);
    for (std::size_t v = 0; v < u; ++v)
      shape.is_symmetric = shape.is_symmetric && (!cell(u, v) || !cell(v, u) || cell(u, v) == cell(v, u));
  }
  return shape;
}

// A small table of numbers could as well be an edge list, so it needs both signs of a matrix.
bool looks_square(SampleRows rows, std::size_t from, std::size_t size) {
  const Shape shape = shape_of(rows, from);
  return size > 3 ? shape.is_symmetric || shape.has_even_diagonal
                  : size > 1 && shape.is_symmetric && shape.has_even_diagonal;
}

// Where the labels of the rows are those of the columns.
std::optional<MatrixLayout> match_by_label(const SampleRow& header, SampleRows body) {
  const Labels labels = header.fields;
  const std::vector<std::string>& first = body.front().fields;
  const std::vector<std::string>& last = body.back().fields;
  const std::size_t past_corner = count_labelled(body, labels.subspan(1));
  const std::size_t among_all = count_labelled(body, labels);
  const auto layout = [&](bool has_corner) {
    return MatrixLayout{.header = header, .has_corner = has_corner, .has_row_labels = true};
  };
  // A mistyped label or cell should get the error of a matrix, not that of an edge list.
  if (labels.size() > 3 && std::none_of(labels.begin(), labels.end(), is_number) &&
      2 * std::count_if(first.begin(), first.end(), is_number) >= std::ssize(first) &&
      2 * past_corner > body.size())
    return layout(first.size() <= labels.size() && among_all == past_corner);
  if (!holds_cells(body.first(1), 1)) return std::nullopt;
  // With no more than three fields a row may as well be a pair, also of a data frame with numbered columns.
  if (labels.size() <= 4 && counts_up(labels.subspan(1)) && labels[0].empty() &&
      (body.size() + 1 != labels.size() || !shape_of(body, 1).is_symmetric))
    return std::nullopt;
  // The first row of a symmetric matrix without labels also recurs in its first column.
  const bool are_ids = are_distinct_ids(labels.subspan(1)) && body.size() + 1 == labels.size() &&
                       first.size() > 1 && first[1] != labels[0];
  const bool is_clear = labels[0].empty() || (labels.size() > 3 && (!is_number(labels[0]) || are_ids));
  const bool has_two_rows = body.size() == 2 && first[0] != last[0];
  if (past_corner == body.size() &&
      (is_clear || (labels.size() == 3 && has_two_rows && !is_number(labels[2]))))
    return layout(true);
  const bool is_one_wider = std::max(first.size(), last.size()) == labels.size() + 1;
  if (among_all == body.size() && is_one_wider &&
      (labels.size() > 2 || (has_two_rows && !is_number(labels[1]))))
    return layout(false);
  return std::nullopt;
}

// Where only the numbers of rows and columns agree. The body has `size` rows in the whole file.
std::optional<MatrixLayout> match_by_size(const SampleRow& header, SampleRows body, std::size_t size) {
  const std::size_t width = std::max(body.front().fields.size(), body.back().fields.size());
  MatrixLayout layout{
      .header = header, .has_corner = header.fields.size() == size + 1, .has_row_labels = width == size + 1};
  const std::size_t from = layout.has_row_labels ? 1 : 0;
  if (header.fields.size() != size + (layout.has_corner ? 1 : 0) || width != size + from ||
      (layout.has_corner && !layout.has_row_labels) || !holds_cells(body, from))
    return std::nullopt;
  const Labels columns = Labels(header.fields).subspan(layout.has_corner ? 1 : 0);
  const bool has_words = std::none_of(columns.begin(), columns.end(), is_cell);
  const bool may_name_ends = size <= 3 || (names_both_ends(columns) && !are_generic(columns));
  const bool are_ids = size > 3 && are_distinct_ids(columns);
  const Shape shape = shape_of(body, from);
  const bool is_sure = size > 1 && shape.is_symmetric && shape.has_even_diagonal;
  const bool is_likely = are_generic(columns) ? looks_square(body, from, size) : has_words;
  if (!(is_sure && (is_likely || are_ids)) && (may_name_ends || !is_likely)) return std::nullopt;
  const std::vector<std::string> rows = column_of(body, 0);
  const auto is_same = [](const std::string& row, const std::string& column) {
    return is_garbled(column, row);
  };
  if (layout.has_row_labels &&
      (are_generic(columns) || std::equal(rows.begin(), rows.end(), columns.begin(), is_same))) {
    layout.match = Match::kRowsName;
  } else if (!layout.has_row_labels || counts_up(rows)) {
    layout.match = Match::kColumnsName;
  }
  return layout;
}

// Counting the rows takes a pass over the file, which only one that could be square is worth.
std::optional<MatrixLayout> below_header(const Sample& sample, const SampleRow& header,
                                         std::size_t rows_above) {
  const SampleRows body = sample.rows().subspan(rows_above);
  if (std::optional<MatrixLayout> layout = match_by_label(header, body)) return layout;
  return body.size() > header.fields.size() ? std::nullopt
                                            : match_by_size(header, body, sample.count_rows() - rows_above);
}

std::optional<MatrixLayout> without_header(const Sample& sample) {
  const SampleRows rows = sample.rows();
  const std::size_t width = rows[0].fields.size();
  const auto has_width = [&](const SampleRow& row) { return row.fields.size() == width; };
  if (rows.size() > width || !std::all_of(rows.begin(), rows.end(), has_width)) return std::nullopt;
  const std::size_t size = sample.count_rows();
  const std::size_t from = width - std::min(width, size);
  if (size > width || from > 1 || size < 3 || !holds_cells(rows, from) || !looks_square(rows, from, size))
    return std::nullopt;
  return MatrixLayout{.has_row_labels = from == 1,
                      .match = from == 1 ? Match::kRowsName : Match::kColumnsName};
}

}  // namespace

std::optional<MatrixLayout> find_matrix_layout(const Sample& sample, const ReadOptions& options) {
  const SampleRows rows = sample.rows();
  if (rows.empty()) return std::nullopt;
  if (sample.comment() && options.header != false && sample.comment()->fields.size() > 2) {
    if (std::optional<MatrixLayout> layout = below_header(sample, *sample.comment(), 0)) {
      layout->header_is_row = false;
      return layout;
    }
  }
  for (std::size_t at = 0; at + 1 < rows.size() && at <= kMostTitleRows && options.header != false; ++at) {
    if (std::optional<MatrixLayout> layout = below_header(sample, rows[at], at + 1)) {
      layout->titles = at;
      return layout;
    }
    if (rows[at].fields.size() > 1 && is_number(rows[at].fields.back()) && is_cell(rows[at].fields[1])) break;
  }
  return options.header == true ? std::nullopt : without_header(sample);
}

MatrixLayout assume_matrix_layout(const Sample& sample, const ReadOptions& options) {
  const SampleRows rows = sample.rows();
  const std::size_t count = sample.count_rows();
  if (!options.header.value_or(!holds_cells(rows.first(1), 0) || count > rows.back().fields.size())) {
    const bool has_labels = !is_cell(rows[0].fields[0]) || rows.back().fields.size() > count;
    return {.has_row_labels = has_labels, .match = has_labels ? Match::kRowsName : Match::kColumnsName};
  }
  const bool has_corner = count == rows[0].fields.size();
  const bool has_labels = has_corner || (rows.size() > 1 && rows[1].fields.size() > rows[0].fields.size());
  return {.header = rows[0],
          .has_corner = has_corner,
          .has_row_labels = has_labels,
          .match = has_labels ? Match::kByLabel : Match::kColumnsName};
}

void require_meaning_of_corner(const MatrixLayout& layout, const ReadOptions& options, const Text& text) {
  if (layout.header && layout.has_corner && lowered(layout.header->fields[0]).starts_with("distance"))
    require_meaning(layout.header->fields[0], options, text, layout.header->line);
}

}  // namespace cledit::detail
