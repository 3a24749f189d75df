#include "io/records/vertex_table.hpp"

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <set>

#include "io/tables/columns.hpp"
#include "io/tables/headings.hpp"
#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

bool has_digit(std::string_view text) { return std::ranges::any_of(text, is_digit); }

// A title has one field, where the table has several.
std::size_t count_titles(const TextTable& table, std::size_t end) {
  std::size_t row = 0;
  while (row < end && table.greatest_width() > 1 && table.width(row) == 1) ++row;
  return row < table.size() && table.width(row) > 1 ? row : 0;
}

}  // namespace

VertexTable::VertexTable(TextTable cells, const Names& known, const std::optional<std::string>& column,
                         Notes& notes)
    : cells_(std::move(cells)) {
  find_names_and_header(known, column, notes);
  if (cells_.size() - first_row_ > kMostVertices)
    cells_.fail(0, "it has more than " + std::to_string(kMostVertices) + " vertices");
  for (std::size_t row = first_row_; row < cells_.size() && !header_.empty(); ++row) {
    if (cells_.width(row) > header_.size())
      cells_.fail(row, "the row has " + counted(cells_.width(row), "field") + ", and the header " +
                           std::to_string(header_.size()));
  }
  choose_carried();
}

// The header comes before the first vertex of the graph, but so may vertices that have no pair.
void VertexTable::find_names_and_header(const Names& known, const std::optional<std::string>& column,
                                        Notes& notes) {
  const std::size_t top = std::min(cells_.size(), kMostTitleRows + 1);
  std::optional<std::size_t> header = cells_.file().empty() ? std::optional<std::size_t>(0) : std::nullopt;
  if (column) {
    for (std::size_t row = 0; row < top && !header && !find_columns({}, *column); ++row) {
      if (find_columns(cells_.cells(row), *column)) header = row;
    }
    header_ = top == 0 ? header_ : cells_.cells(header.value_or(count_titles(cells_, top)));
    name_columns_ = columns_named(*column, "--vertex-column");
  } else {
    name_columns_ = {column_of_names(cells_, known, "choose with --vertex-column")};
  }
  std::size_t first_known = 0;
  while (first_known < top && !known.find(cells_.name(first_known, name_columns_))) ++first_known;
  for (std::size_t row = 0; row < first_known && !header; ++row) {
    if (heads_names(cells_.cell(row, name_columns_.back())) &&
        cells_.width(row) + 1 >= cells_.greatest_width())
      header = row;
  }
  if (const std::size_t row = count_titles(cells_, first_known); !header && row < first_known) {
    const std::vector<std::string> fields = cells_.cells(row);
    const std::string name = cells_.name(row, name_columns_);
    const bool is_unlike = name.empty() || (!has_digit(name) && known.size() > 0 && has_digit(known[0]));
    const bool is_wordy = fields.size() > 1 && !has_digit(name) && std::ranges::none_of(fields, is_number);
    if (is_unlike || is_wordy) header = row;
    if (!is_unlike && is_wordy)
      notes.warn("line " + std::to_string(cells_.line(row)) + " of " + cells_.file() +
                 " was read as a header, and " + shown(name) +
                 " not as a vertex; say so with --vertex-column, or add a header");
  }
  header_ = header ? cells_.cells(*header) : std::vector<std::string>();
  first_row_ = header ? *header + 1 : 0;
  // R leaves out the heading of its row names.
  if (header && !column && first_row_ < cells_.size() && name_columns_[0] == 0 && !heads_names(header_[0]) &&
      cells_.width(first_row_) == header_.size() + 1)
    header_.emplace(header_.begin());
  if (!column && !cells_.file().empty())
    notes.add("the vertices are column " + std::to_string(name_columns_[0] + 1) + " of " + cells_.file() +
              (header ? ", below its header" : ", which has no header"));
}

std::vector<std::size_t> VertexTable::columns_named(const std::string& choice,
                                                    const std::string& option) const {
  std::vector<std::string> in_lower_case(header_.size());
  std::ranges::transform(header_, in_lower_case.begin(), lowered);
  auto columns = find_columns(header_, choice);
  if (!columns) columns = find_columns(in_lower_case, lowered(choice));
  if (!columns || std::ranges::max(*columns) >= cells_.greatest_width())
    cells_.fail(first_row_ - std::min<std::size_t>(first_row_, 1),
                "the vertices have no column " + shown(choice) + " for " + option + "; " +
                    (header_.empty() ? "without a header, give its number"
                                     : "they have " + boost::join(header_, ", ")));
  return *columns;
}

// A first column without a heading is the index of a data frame.
void VertexTable::choose_carried() {
  std::set<std::string> taken{"vertex", "cluster", "representative", "margin", "best_other"};
  for (std::size_t column = 0; column < (header_.empty() ? cells_.greatest_width() : header_.size());
       ++column) {
    std::string heading = header_.empty() ? "" : header_[column];
    if (name_columns_ == std::vector{column} || (column == 0 && !header_.empty() && heading.empty()))
      continue;
    if (heading.empty()) heading = "column_" + std::to_string(column + 1);
    while (!taken.insert(heading).second) heading += "_given";
    carried_.push_back(column);
    carried_headings_.push_back(std::move(heading));
  }
}

void VertexTable::impose_on(Listing& listing, const Text& graph) const {
  Names names;
  for (std::size_t row = first_row_; row < cells_.size(); ++row) {
    const std::string name = cells_.name(row, name_columns_);
    if (name.empty())
      cells_.fail(row, "the row has no name in column " + std::to_string(name_columns_[0] + 1));
    if (const std::size_t earlier = first_row_ + names.add(name); earlier != row)
      cells_.fail(
          row, "vertex " + shown(name) + " is listed twice" +
                   (cells_.file().empty() ? "" : ", first on line " + std::to_string(cells_.line(earlier))) +
                   "; if another column has the names, give --vertex-column");
  }
  std::vector<Vertex> place(listing.names.size());
  for (Vertex v = 0; v < place.size(); ++v) place[v] = names.find(listing.names[v]).value_or(kNoVertex);
  const auto require_known = [&](Vertex v, std::size_t line) {
    if (place[v] != kNoVertex) return;
    const std::string column = name_columns_[0] >= header_.size() || header_[name_columns_[0]].empty()
                                   ? std::to_string(name_columns_[0] + 1)
                                   : shown(header_[name_columns_[0]]);
    graph.fail(line, "vertex " + shown(listing.names[v]) + " is not in column " + column + " of " +
                         (cells_.file().empty() ? "the vertices" : cells_.file()) +
                         "; add it, or give --vertex-column");
  };
  for (ListedPair& pair : listing.pairs) {
    for (Vertex* end : {&pair.u, &pair.v}) {
      require_known(*end, pair.origin);
      *end = place[*end];
    }
  }
  for (Vertex v = 0; v < place.size(); ++v) require_known(v, graph.first_line);
  listing.names = std::move(names);
}

SetList VertexTable::groups_by(const std::string& column, Notes& notes) const {
  const std::vector<std::size_t> columns = columns_named(column, "--one-per");
  Names values;
  SetList value_of;
  std::size_t empty = 0;
  std::string doubtful;
  for (std::size_t row = first_row_; row < cells_.size(); ++row) {
    const auto is_missing = [&](std::size_t at) { return is_empty_weight(cells_.cell(row, at)); };
    const bool spells_no_value = std::ranges::any_of(columns, is_missing);
    // A data frame has a null of its own, so its text is a value.
    const std::string value = spells_no_value && !cells_.file().empty() ? "" : cells_.name(row, columns);
    if (spells_no_value && doubtful.empty()) doubtful = value;
    const Vertex index = value.empty() ? 0 : values.add(value);
    value_of.add({&index, value.empty() ? 0U : 1U});
    empty += value.empty() ? 1U : 0U;
  }
  if (empty > 0)
    notes.warn("--one-per does not bind the " + counted(empty, "row") + " with an empty cell or NA in " +
               shown(column));
  if (!doubtful.empty())
    notes.warn("--one-per takes the text " + shown(doubtful) +
               " for a value; to leave those rows unbound, make it a null");
  const SetList members = value_of.transposed(values.size());
  SetList groups;
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (members[i].size() > 1) groups.add(members[i]);
  }
  return groups;
}

}  // namespace cledit::detail
