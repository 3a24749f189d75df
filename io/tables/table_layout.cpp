#include "io/tables/table_layout.hpp"

#include <boost/algorithm/string/join.hpp>
#include <map>
#include <span>
#include <string>

#include "io/tables/columns.hpp"
#include "io/tables/count_line.hpp"
#include "io/tables/cytoscape.hpp"
#include "io/tables/headings.hpp"
#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

// The commonest number of fields, and the greater on a tie. Self-pairs need no weight, so they do not count.
std::size_t usual_width(SampleRows rows) {
  std::map<std::size_t, std::size_t> rows_of_width{{2, 0}};
  for (const SampleRow& row : rows) {
    const bool is_title =
        &row == rows.data() && rows.size() > 1 && row.fields.size() > 3 && !names_both_ends(row.fields);
    if (!is_title && row.fields.size() > 1 && (row.fields[0] != row.fields[1] || row.fields.size() > 3))
      ++rows_of_width[row.fields.size()];
  }
  const auto by_count = [](const auto& a, const auto& b) { return a.second < b.second; };
  const std::size_t width = std::max_element(rows_of_width.rbegin(), rows_of_width.rend(), by_count)->first;
  const auto has_weight = [](const SampleRow& row) {
    return row.fields.size() == 3 &&
           (is_number(row.fields[2]) || kind_of_heading(row.fields[2]) == Heading::kWeight);
  };
  return width == 2 && std::any_of(rows.begin(), rows.end(), has_weight) ? 3 : width;
}

template <class Test>
bool any_field(SampleRows rows, Test test) {
  return std::any_of(rows.begin(), rows.end(), [&](const SampleRow& row) {
    return std::any_of(row.fields.begin(), row.fields.end(), test);
  });
}

bool recurs(const std::string& field, SampleRows body) {
  return !field.empty() && any_field(body, [&](const std::string& other) { return other == field; });
}

// Whether a word stands above a column of numbers.
bool heads_numbers(const std::vector<std::string>& fields, SampleRows body) {
  for (std::size_t column = 0; column < fields.size(); ++column) {
    if (is_word(fields[column]) && holds_numbers(body, column)) return true;
  }
  return false;
}

// Whether the fields name the columns of `body`. That takes evidence: headings that are known, or unlike what
// is below them.
bool is_header(const std::vector<std::string>& fields, SampleRows body) {
  if (fields.size() < 2) return false;
  const auto is_weight = [](const std::string& field) { return kind_of_heading(field) == Heading::kWeight; };
  if (fields.size() > 2 && is_weight(fields.back())) return true;
  if (column_of_edge_names(fields, body)) return true;
  const auto is_data = [&](const std::string& field) { return is_number(field) || recurs(field, body); };
  if (std::any_of(fields.begin(), fields.end(), is_data)) return false;
  if (fields.size() > 2)
    return heads_numbers(fields, body) || names_both_ends(fields) ||
           std::any_of(fields.begin(), fields.end(), is_weight);
  if (!is_word(fields[0]) || !is_word(fields[1])) return false;
  if (are_known_ends(fields[0], fields[1]) || are_known_ends(fields[1], fields[0])) return true;
  // gene1 and gene2 are headings, unless the rows go on with gene3. And a and b are as likely names.
  const std::optional<std::string> stem = common_stem(fields[0], fields[1])
                                              ? common_stem(fields[0], fields[1])
                                              : common_stem(fields[1], fields[0]);
  const auto shares_stem = [&](const std::string& name) {
    return lowered(name).starts_with(stem->substr(0, 4));
  };
  const bool heads_ids = body.size() > 1 && heads_numbers(fields, body);
  return !body.empty() && (heads_ids || !any_field(body, is_word) || (stem && !any_field(body, shares_stem)));
}

// pandas heads unnamed columns 0, 1, 2.
bool is_numbered_header(const SampleRow& row, SampleRows body, char delimiter, Notes& notes) {
  const bool has_index = row.fields[0].empty();
  const auto numbers = std::span(row.fields).subspan(has_index ? 1 : 0);
  if (numbers.size() < 2 || numbers[0] != "0" || !counts_up(numbers) || body.empty()) return false;
  if (has_index) return counts_up(column_of(body, 0)) || any_field(body, is_word);
  if (!holds_numbers(body, 0) && !recurs("0", body)) return true;
  if (delimiter == ' ') return false;
  const std::vector<std::string> weights = column_of(body, 2);
  const bool is_unlike = weights.size() > 2 && std::all_of(weights.begin(), weights.end(), is_fraction);
  const std::vector<std::string> firsts = column_of(body, 0);
  const std::vector<std::string> seconds = column_of(body, 1);
  const auto is_name = [&](const char* id) {
    return std::count(firsts.begin(), firsts.end(), id) + std::count(seconds.begin(), seconds.end(), id) > 0;
  };
  if (!is_unlike && (is_name("0") || is_name("1"))) return false;
  const bool is_header = is_unlike && !is_name("0");
  notes.warn("line " + std::to_string(row.line) +
             (is_header ? " was read as a header of column numbers; if it is a pair, give --header no"
                        : " was read as a pair; if it is a header of column numbers, give --header yes"));
  return is_header;
}

// R writes no heading above its row names.
bool lacks_first_heading(const SampleRow& row, SampleRows body) {
  std::vector<std::string> names = column_of(body, 0);
  const bool are_numbered = counts_up(names);
  std::sort(names.begin(), names.end());
  if (body.empty() || std::adjacent_find(names.begin(), names.end()) != names.end()) return false;
  const auto is_heading = [&](const std::string& field) { return is_word(field) && !recurs(field, body); };
  if (row.fields.size() < 2 || !std::all_of(row.fields.begin(), row.fields.end(), is_heading)) return false;
  const bool is_quoted = row.starts_with_quote && body[0].starts_with_quote;
  return (is_quoted && (are_numbered || holds_numbers(body, 0))) ||
         (are_numbered && (row.fields.size() > 2 || !holds_numbers(body, 2) || body.size() > 7));
}

struct Head {
  std::size_t titles = 0;
  std::optional<SampleRow> header;
  std::size_t rows = 0;  // Titles and header.
};

// A title cannot be read as a pair, and does not look like a faulty one.
bool is_title(const SampleRow& row, std::size_t width) {
  const std::vector<std::string>& fields = row.fields;
  return fields.size() == 1 ||
         (fields.size() > width && std::all_of(fields.begin(), fields.begin() + 3, is_word));
}

bool holds_chosen_heading(const SampleRow& row, const ReadOptions& options) {
  return std::any_of(options.columns.begin(), options.columns.end(), [&](const std::string& column) {
    return !parse_count(column) && find_columns(row.fields, column).has_value() &&
           column.find_first_not_of("0123456789+") != std::string::npos;
  });
}

// Any row of words may be a title if a header follows it.
Head find_head(const Sample& sample, SampleRows rows, std::size_t width, const ReadOptions& options,
               Notes& notes) {
  const std::size_t most_titles = std::min(rows.size() - 1, kMostTitleRows);
  std::optional<Head> head;
  for (std::size_t i = 0; i <= most_titles && options.header.value_or(true); ++i) {
    const SampleRow& row = rows[i];
    const SampleRows body = rows.subspan(i + 1);
    if (row.fields.size() + 1 == width && lacks_first_heading(row, body)) {
      head = {i, row, i + 1};
      head->header->fields.insert(head->header->fields.begin(), "");
    } else if (holds_chosen_heading(row, options) ||
               (row.fields.size() == width && is_numbered_header(row, body, sample.delimiter(), notes))) {
      return {i, row, i + 1};
    } else if ((row.fields.size() == width || (row.fields.size() > width && names_both_ends(row.fields))) &&
               is_header(row.fields, body)) {
      head = {i, row, i + 1};
    }
    const bool may_be_pair = row.fields.size() == width &&
                             (width == 2 || std::any_of(row.fields.begin(), row.fields.end(), is_number));
    if (may_be_pair || (head && names_both_ends(row.fields))) break;
    if (!head && row.fields.size() == width &&
        std::any_of(row.fields.begin(), row.fields.end(), [&](auto& field) { return recurs(field, body); }))
      break;
  }
  if (head) return *head;
  std::size_t titles = 0;
  while (titles < most_titles && is_title(rows[titles], width)) ++titles;
  if (rows[titles].fields.size() < 2 || titles > 2 * (rows.size() - titles)) titles = 0;
  if (options.header == true) return {titles, rows[titles], titles + 1};
  const std::optional<SampleRow>& comment = sample.comment();
  if (comment && options.header != false && titles == 0 && comment->fields.size() == width &&
      (holds_chosen_heading(*comment, options) || has_known_heading(comment->fields)))
    return {0, comment, 0};
  return {titles, std::nullopt, titles};
}

}  // namespace

TableLayout find_layout(const Text& text, const Sample& sample, const ReadOptions& options, Notes& notes) {
  SampleRows rows = sample.rows();
  if (rows.empty()) return {};
  const auto note = [&](const SampleRow& row, const char* role) {
    notes.add("line " + std::to_string(row.line) + ", " + shown(boost::join(row.fields, " ")) + ", " + role);
  };
  TableLayout layout;
  ReadOptions below = options;
  if (const std::optional<Vertex> declared = find_count_line(text, sample, options, notes)) {
    note(rows[0], "holds counts");
    layout = {1, true, *declared, {}};
    rows = rows.subspan(1);
    below.header.reset();
  }
  const std::size_t width = usual_width(rows);
  const Head head = find_head(sample, rows, width, below, notes);
  for (const SampleRow& row : rows.first(head.titles)) note(row, "is a title");
  if (head.header) note(*head.header, "is the header");
  layout.skipped_rows += head.rows;
  layout.has_header = layout.has_header || head.header;
  layout.columns = find_columns({text, head.header, rows.subspan(head.rows), width}, options, notes);
  return layout;
}

}  // namespace cledit::detail
