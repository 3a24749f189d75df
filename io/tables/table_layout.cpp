#include "io/tables/table_layout.hpp"

#include <algorithm>
#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/join.hpp>
#include <map>
#include <span>

#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

using Sample = std::span<const SampleRow>;

bool is_among(const std::string& field, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), boost::to_lower_copy(field)) != words.end();
}

bool names_a_weight(const std::string& field) {
  return is_among(field, {"weight", "score", "similarity", "value", "cost"});
}

bool names_a_first_end(const std::string& field) {
  return is_among(field, {"source", "from", "src", "head", "query", "left", "first", "start"});
}

bool names_a_second_end(const std::string& field) {
  return is_among(field, {"target", "to", "dst", "dest", "destination", "tail", "subject", "hit", "right",
                          "second", "end"});
}

// Not a number, nor a mistyped one.
bool is_word(const std::string& field) {
  return !is_number(field) && !is_empty_weight(field) && field.find_first_of("0123456789+-.") != 0;
}

// "gene" for gene1 and gene2, or gene_a and gene_b.
std::string common_stem(const std::string& a, const std::string& b) {
  const bool are_paired =
      a.size() > 2 && a.size() == b.size() && is_among(std::string{a.back(), b.back()}, {"12", "ab", "xy"});
  return are_paired && a.compare(0, a.size() - 1, b, 0, b.size() - 1) == 0 ? a.substr(0, a.size() - 1) : "";
}

template <class Test>
bool any_name(Sample rows, const TableLayout& layout, Test test) {
  return std::any_of(rows.begin(), rows.end(), [&](const SampleRow& row) {
    return row.fields.size() > std::max(layout.u, layout.v) &&
           (test(row.fields[layout.u]) || test(row.fields[layout.v]));
  });
}

// Whether the first of `rows` names the columns of the others.
bool is_header(Sample rows, const TableLayout& layout) {
  const std::vector<std::string>& fields = rows.front().fields;
  if (fields.size() <= std::max({layout.u, layout.v, layout.weight.value_or(0)})) return false;
  const std::string& a = fields[layout.u];
  const std::string& b = fields[layout.v];
  const Sample body = rows.subspan(1);
  const bool recurs = any_name(body, layout, [&](const std::string& name) { return name == a || name == b; });
  if (layout.weight)
    return names_a_weight(fields[*layout.weight]) ||
           (is_word(fields[*layout.weight]) && !recurs && (body.empty() || is_word(a)));
  if (recurs || !is_word(a) || !is_word(b)) return false;
  if (names_a_first_end(a) && names_a_second_end(b)) return true;
  const std::string stem = common_stem(a, b);
  const auto shares_stem = [&](const std::string& name) { return name.starts_with(stem); };
  return !body.empty() && (!any_name(body, layout, is_word) || !any_name(body, layout, shares_stem));
}

// The commonest number of fields, and the greater on a tie. Self-pairs need no weight, so they do not count.
std::size_t usual_width(Sample rows) {
  std::map<std::size_t, std::size_t> rows_of_width{{2, 0}};
  for (const SampleRow& row : rows) {
    const bool is_title = &row == rows.data() && rows.size() > 1 && row.fields.size() > 3;
    if (!is_title && row.fields.size() > 1 && row.fields[0] != row.fields[1])
      ++rows_of_width[row.fields.size()];
  }
  const auto by_count = [](const auto& a, const auto& b) { return a.second < b.second; };
  const std::size_t width = std::max_element(rows_of_width.rbegin(), rows_of_width.rend(), by_count)->first;
  const auto has_weight = [](const SampleRow& row) {
    return row.fields.size() == 3 && (is_number(row.fields[2]) || names_a_weight(row.fields[2]));
  };
  return width == 2 && std::any_of(rows.begin(), rows.end(), has_weight) ? 3 : width;
}

// For a wide table whose header names each of the three columns exactly once.
std::optional<TableLayout> named_columns(const std::vector<std::string>& header, Notes& notes) {
  std::vector<std::size_t> found;
  for (const auto names_it : {names_a_first_end, names_a_second_end, names_a_weight}) {
    if (std::count_if(header.begin(), header.end(), names_it) != 1) return std::nullopt;
    found.push_back(
        static_cast<std::size_t>(std::find_if(header.begin(), header.end(), names_it) - header.begin()));
  }
  notes.add("only the columns " + shown(header[found[0]]) + ", " + shown(header[found[1]]) + " and " +
            shown(header[found[2]]) + " are read");
  return TableLayout{0, found[0], found[1], found[2], header.size()};
}

TableLayout usual_columns(const Text& text, Sample rows, Notes& notes) {
  const std::size_t width = usual_width(rows);
  const auto has_width = [&](const SampleRow& row) { return row.fields.size() == width; };
  const auto first = std::find_if(rows.begin(), rows.end(), has_width);
  TableLayout layout{.weight = {}, .most_fields = width};
  if (first == rows.end()) return layout;
  // Unnamed columns in front are a margin, or the row numbers of a data frame.
  while (first->fields[layout.u].empty() && width - layout.u > 2) ++layout.u;
  if (width - layout.u > 3) {
    if (const std::optional<TableLayout> named = named_columns(first->fields, notes)) return *named;
    text.fail(first->line,
              "the row has " + std::to_string(width) +
                  " fields, where a pair has two names and perhaps a weight; " +
                  "choose them with --columns, as in --columns 1,2,4, or give --delimiter or --format");
  }
  layout.v = layout.u + 1;
  if (width - layout.u == 3) layout.weight = layout.u + 2;
  if (width == 2 && names_a_weight(first->fields[1]) && is_number(rows.back().fields.back())) {
    text.fail(first->line, "the table has weights, but only one column of names; if " +
                               shown(first->fields[1]) + " is a name, give --columns 1,2");
  }
  if (layout.weight && !names_a_weight(first->fields[*layout.weight])) {
    if (names_a_weight(first->fields[layout.u])) std::swap(layout.u, *layout.weight);
    if (layout.u > layout.v) std::swap(layout.u, layout.v);
    if (names_a_weight(first->fields[layout.v])) std::swap(layout.v, *layout.weight);
  }
  return layout;
}

// Sets `header` if a column is chosen by its name.
TableLayout chosen_columns(const Text& text, Sample rows, const std::vector<std::string>& columns,
                           std::optional<std::size_t>& header) {
  if (columns.size() < 2)
    text.fail(text.first_line, "--columns needs two columns of names, and may add one of weights");
  const auto find = [&](const std::string& column) -> std::size_t {
    if (const std::uint64_t number = parse_count(column).value_or(0); number > 0) return number - 1;
    for (std::size_t i = 0; i < std::min(rows.size(), kMostTitleRows + 1); ++i) {
      const auto found = std::find(rows[i].fields.begin(), rows[i].fields.end(), column);
      if (found == rows[i].fields.end()) continue;
      header = i;
      return static_cast<std::size_t>(found - rows[i].fields.begin());
    }
    text.fail(rows.front().line, "no column is named " + shown(column));
  };
  return {0, find(columns[0]), find(columns[1]),
          columns.size() > 2 ? std::optional(find(columns[2])) : std::nullopt, SIZE_MAX};
}

// A title cannot be read as a pair, and does not look like a faulty one.
bool is_title(const SampleRow& row, const TableLayout& layout) {
  const std::vector<std::string>& fields = row.fields;
  if (fields.size() <= std::max(layout.u, layout.v)) return fields.size() == 1;
  return fields.size() > layout.most_fields && std::all_of(fields.begin(), fields.begin() + 3, is_word);
}

bool could_be_pair(const SampleRow& row, const TableLayout& layout) {
  if (row.fields.size() <= std::max(layout.u, layout.v) || row.fields.size() > layout.most_fields)
    return false;
  return !layout.weight || (*layout.weight < row.fields.size() && !is_word(row.fields[*layout.weight]));
}

}  // namespace

TableLayout find_layout(const Text& text, const std::vector<SampleRow>& sample, const ReadOptions& options,
                        Notes& notes) {
  if (sample.empty()) return {};
  const Sample rows(sample);
  std::optional<std::size_t> header;
  TableLayout layout = options.columns.empty() ? usual_columns(text, rows, notes)
                                               : chosen_columns(text, rows, options.columns, header);

  const std::size_t most_titles = std::min(rows.size() - 1, kMostTitleRows);
  std::size_t titles = 0;
  while (titles < most_titles && is_title(rows[titles], layout)) ++titles;
  if (!could_be_pair(rows[titles], layout) && !is_header(rows.subspan(titles), layout)) titles = 0;
  for (std::size_t i = 0; !header && i <= most_titles && options.header.value_or(true); ++i) {
    const bool fits = rows[i].fields.size() <= layout.most_fields;
    if (fits && is_header(rows.subspan(i), layout)) header = i;
    if (could_be_pair(rows[i], layout)) break;
  }
  // A title of two or three words can pass for a header, but the real one follows it.
  if (header && *header < most_titles && is_header(rows.subspan(*header + 1), layout) && layout.weight)
    ++*header;
  if (!header && options.header.value_or(false)) header = titles;

  layout.skipped_rows = header ? *header + 1 : titles;
  for (std::size_t i = 0; i < layout.skipped_rows; ++i) {
    notes.add("line " + std::to_string(rows[i].line) + ", " + shown(boost::join(rows[i].fields, " ")) +
              (header == i ? ", is the header" : ", is a title"));
  }
  return layout;
}

}  // namespace cledit::detail
