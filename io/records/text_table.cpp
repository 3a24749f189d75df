#include "io/records/text_table.hpp"

#include <algorithm>
#include <tuple>

#include "io/tables/columns.hpp"
#include "io/tables/headings.hpp"

namespace cledit::detail {
namespace {

constexpr char kNoDelimiter = '\x1f';

// Names with blanks, one to a line, look like several fields.
char delimiter_of(const Text& text, bool comments, const Names& known) {
  const char detected = Rows(text, 0, comments).delimiter();
  if (detected != ' ') return detected;
  Lines lines(text);
  for (std::string_view line = lines.next(); !line.empty(); line = lines.next()) {
    if (line.find(' ') != std::string_view::npos && known.find(line)) return kNoDelimiter;
  }
  return detected;
}

// How many of the known names are cells, up to `enough`.
std::size_t count_known(const TextTable& table, const Names& known, std::size_t enough) {
  std::vector<bool> is_met(known.size());
  std::size_t count = 0;
  for (std::size_t row = 0; row < table.size() && count < enough; ++row) {
    for (std::size_t column = 0; column < table.width(row); ++column) {
      const std::optional<Vertex> v = known.find(table.cell(row, column));
      if (!v || is_met[*v]) continue;
      is_met[*v] = true;
      ++count;
    }
  }
  return std::min(count, enough);
}

// "#N/A,7" is a record, and "#r5,Ann" may be one that was struck out. A comment has a blank after its mark.
void refuse_rows_as_comments(const Rows& rows, std::size_t width) {
  for (const Text& comment : rows.comments()) {
    const std::size_t after_mark = comment.content.find_first_not_of("#%/");
    if (width < 2 || rows.delimiter() == ' ' || after_mark == std::string_view::npos ||
        is_blank(comment.content[after_mark]))
      continue;
    const std::optional<SampleRow> row = fields_of_comment(comment, rows.delimiter());
    if (row && row->fields.size() > 1 && row->fields.size() <= width)
      comment.fail(comment.first_line,
                   "this line may be a row or a comment; for a row give --no-comments, and for a comment put "
                   "a blank after its mark");
  }
}

struct NameFit {
  std::size_t column;
  std::size_t matches = 0;  // Different ones.
  bool has_repeats = false;
  bool has_most = false;
  bool is_headed_so = false;
  bool is_headed = false;

  auto rank() const {
    return std::tuple(has_most && is_headed_so, matches, !has_repeats, is_headed_so, is_headed);
  }
};

NameFit name_fit_of(const TextTable& table, std::size_t column, const Names& known) {
  NameFit fit{column};
  std::vector<bool> is_met(known.size());
  for (std::size_t row = 0; row < table.size(); ++row) {
    const std::string_view cell = table.cell(row, column);
    if (const std::optional<Vertex> v = known.find(cell)) {
      fit.has_repeats = fit.has_repeats || is_met[*v];
      fit.matches += is_met[*v] ? 0U : 1U;
      is_met[*v] = true;
    } else if (row <= kMostTitleRows && fit.matches == 0) {
      fit.is_headed_so = fit.is_headed_so || heads_names(cell);
      fit.is_headed = fit.is_headed || (is_word(cell) && kind_of_heading(cell) != Heading::kRowId);
    }
  }
  fit.has_most = 2 * fit.matches > known.size();
  return fit;
}

bool differ(const TextTable& table, std::size_t a, std::size_t b, const Names& known) {
  for (std::size_t row = 0; row < table.size(); ++row) {
    if (known.find(table.cell(row, a)) != known.find(table.cell(row, b))) return true;
  }
  return false;
}

}  // namespace

// A comment right above the first row is its header if it has as many fields.
TextTable::TextTable(const Text& text, char delimiter, bool comments, bool has_quoting) : file_(text.file) {
  Rows rows(text, delimiter, comments);
  if (!has_quoting) rows.ignore_quotes();
  while (rows.next()) {
    refuse_rows_as_comments(rows, greatest_width_);
    if (size() == 0 && !rows.comments().empty()) {
      const std::optional<SampleRow> above = fields_of_comment(rows.comments().back(), rows.delimiter());
      if (above && above->fields.size() == rows.fields().size() &&
          std::ranges::any_of(above->fields, heads_names) && std::ranges::none_of(rows.fields(), heads_names))
        add_row(Fields(above->fields.begin(), above->fields.end()), above->line);
    }
    add_row(rows.fields(), rows.line());
  }
  refuse_rows_as_comments(rows, greatest_width_);
}

void TextTable::add_row(std::span<const std::string_view> fields, std::size_t line) {
  for (const std::string_view field : fields) ends_.push_back((characters_ += field).size());
  first_.push_back(ends_.size() - 1);
  lines_.push_back(line);
  greatest_width_ = std::max(greatest_width_, fields.size());
}

std::string_view TextTable::cell(std::size_t row, std::size_t column) const {
  if (column >= width(row)) return {};
  const std::size_t at = first_[row] + column;
  return std::string_view(characters_).substr(ends_[at], ends_[at + 1] - ends_[at]);
}

std::vector<std::string> TextTable::cells(std::size_t row) const {
  std::vector<std::string> all;
  for (std::size_t column = 0; column < width(row); ++column) all.emplace_back(cell(row, column));
  return all;
}

std::string TextTable::name(std::size_t row, std::span<const std::size_t> columns) const {
  if (columns.size() == 1) return std::string(cell(row, columns[0]));
  std::string joined;
  for (const std::size_t column : columns) {
    if (cell(row, column).empty()) return {};
    append_part_of_name(joined, cell(row, column));
  }
  return joined;
}

void TextTable::fail(std::size_t row, const std::string& cause) const {
  const bool is_record = file_.empty() && row > 0;
  throw FileError(file_, row < size() ? lines_[row] : 1,
                  is_record ? "the row at position " + std::to_string(row - 1) + ": " + cause : cause);
}

TextTable read_table(const Text& text, bool comments, const Names& known) {
  // So many names settle a delimiter that parts most rows. Blanks are only what remains where none does.
  constexpr std::size_t kEnoughNames = 1000;
  const char detected = delimiter_of(text, comments, known);
  TextTable table(text, detected, comments);
  const auto occurs = [&](char mark) { return text.content.find(mark) != std::string_view::npos; };
  if (std::ranges::none_of(std::string_view("\t,;|"), occurs)) return table;
  // Two bare quotes between tabs may have hidden the rows from one to the other.
  const bool may_hide_rows = detected == '\t' && occurs('"');
  const std::size_t enough =
      detected == ' ' || may_hide_rows ? known.size() : std::min<std::size_t>(known.size(), kEnoughNames);
  std::size_t most = count_known(table, known, enough);
  const auto take_if_better = [&](char delimiter, bool has_quoting) {
    if (most == enough) return;
    try {
      TextTable other(text, delimiter, comments, has_quoting);
      const std::size_t count = count_known(other, known, enough);
      if (count > most) table = std::move(other);
      most = std::max(most, count);
    } catch (const FileError&) {
      return;
    }
  };
  if (may_hide_rows) take_if_better('\t', false);
  for (const char delimiter : {' ', '\t', ',', ';', '|', kNoDelimiter}) {
    if (delimiter != detected && (delimiter == kNoDelimiter || occurs(delimiter)))
      take_if_better(delimiter, true);
  }
  return table;
}

// A column of row numbers may hold all names by chance, while the true one lacks a few.
std::size_t column_of_names(const TextTable& table, const Names& known, const std::string& remedy,
                            std::optional<std::size_t> excluded) {
  constexpr std::size_t kMostColumnsTried = 1000;
  std::vector<NameFit> fits;
  for (std::size_t column = 0; column < std::min(table.greatest_width(), kMostColumnsTried); ++column) {
    if (column != excluded) fits.push_back(name_fit_of(table, column, known));
  }
  if (fits.empty()) return 0;
  const NameFit& best = *std::ranges::max_element(fits, {}, &NameFit::rank);
  for (const NameFit& other : fits) {
    const bool is_rival = other.has_most && !other.has_repeats && other.is_headed_so == best.is_headed_so &&
                          (other.matches == best.matches || (other.is_headed && !best.is_headed));
    if (is_rival && differ(table, best.column, other.column, known))
      table.fail(0, "the columns " + std::to_string(best.column + 1) + " and " +
                        std::to_string(other.column + 1) + " could both name the vertices; " + remedy);
  }
  return best.column;
}

}  // namespace cledit::detail
