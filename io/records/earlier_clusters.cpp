#include "io/records/earlier_clusters.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <nlohmann/json.hpp>

#include "io/records/text_table.hpp"
#include "io/results/csv_cells.hpp"
#include "io/tables/columns.hpp"
#include "io/tables/headings.hpp"
#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

constexpr const char* kNoClusters = "the start needs a column that is headed 'cluster'";
constexpr const char* kAddHeader = "give it the header vertex,cluster";

// Whole labels often come as floats.
std::string without_point(std::string_view id) {
  const std::optional<Decimal> number =
      id.find('.') == std::string_view::npos ? std::nullopt : Decimal::parse(id);
  return number && number->exponent >= 0 && !number->rounded ? number->text() : std::string(id);
}

// Takes the vertices one by one, whatever the form of the file.
class Collector {
 public:
  // A data frame has no spellings for an empty cell, nor for a whole number. A solution has no noise and no
  // other vertices.
  enum class Source { kStartFile, kDataFrame, kSolution };

  Collector(const Text& text, const Names& names, Source source = Source::kStartFile)
      : text_(text), names_(names), source_(source), result_{std::vector(names.size(), SIZE_MAX), {}} {}

  // For an id as its source writes it.
  void place(std::string_view name, std::string_view cell, std::size_t line) {
    const bool is_frame = source_ == Source::kDataFrame;
    if (is_frame ? cell.empty() : is_empty_weight(cell)) return;
    place_in(name, is_frame ? std::string(cell) : without_point(unguarded(cell)), line);
  }

  // Clusterers mark noise with -1.
  void place_in(std::string_view name, const std::string& id, std::size_t line) {
    const bool is_noise = id == "-1" && source_ != Source::kSolution;
    const std::size_t label = is_noise ? 0 : ids_.add(id);
    if (!is_noise && label == labels_.size()) labels_.push_back(open(id));
    std::optional<Vertex> v = find_as_read(names_, source_ == Source::kDataFrame ? name : unguarded(name));
    if (!v) v = names_.find(name);
    if (!v && source_ == Source::kSolution) text_.fail(line, "the graph has no vertex " + shown(name));
    if (!v) {
      if (unknown_++ == 0) first_unknown_ = {std::string(name), line};
      return;
    }
    if (result_.labels[*v] != SIZE_MAX) text_.fail(line, "vertex " + shown(name) + " is listed twice");
    result_.labels[*v] = is_noise ? open("") : labels_[label];
    noise_ += is_noise ? 1 : 0;
    ++placed_;
  }

  const std::vector<std::size_t>& labels() const { return result_.labels; }

  // Records get deleted, but a file of mostly other names is of another graph.
  EarlierClusters finish(Notes& notes) && {
    const auto& [name, line] = first_unknown_;
    if (unknown_ > placed_)
      text_.fail(line, "the graph has no vertex " + shown(name) + ", nor most of the others in this start");
    if (placed_ == 0 && names_.size() > 0)
      text_.fail(text_.first_line, "the start has no vertex with a cluster");
    if (unknown_ > 0)
      notes.warn(FileError(text_.file, line,
                           "the graph has no vertex " + shown(name) + "; the start goes without " +
                               counted(unknown_, "such name"))
                     .what());
    if (noise_ > 0) notes.add("in the start, each vertex of the cluster -1 is alone");
    return std::move(result_);
  }

 private:
  std::size_t open(std::string_view id) {
    result_.ids.emplace_back(id);
    return result_.ids.size() - 1;
  }

  const Text& text_;
  const Names& names_;
  Source source_;
  EarlierClusters result_;
  Names ids_;
  std::vector<std::size_t> labels_;  // Of those.
  std::size_t placed_ = 0;
  std::size_t noise_ = 0;
  std::size_t unknown_ = 0;
  std::pair<std::string, std::size_t> first_unknown_;
};

bool has_vertex(const std::vector<std::string>& cells, const Names& names) {
  return std::ranges::any_of(cells, [&](const std::string& cell) { return names.find(cell).has_value(); });
}

// A label for each vertex in turn, from the row `first` on.
void collect_labels(const TextTable& table, std::size_t first, std::size_t column, const Names& names,
                    const StartOptions& options, Collector& collector, Notes& notes) {
  if (table.size() - first != names.size() || !options.has_stated_order)
    table.fail(
        0,
        "clusters without names need a row for each vertex, in the order of --vertices or of their numbers");
  for (Vertex v = 0; v < names.size(); ++v)
    collector.place(names[v], table.cell(first + v, column), table.line(first + v));
  notes.add("the start has a cluster for each vertex in turn");
}

// Whether the first column only numbers the rows, as the index of a data frame does. It fails if those
// numbers are also the names of other vertices, in an order that the user knows.
bool only_numbers_rows(const TextTable& table, std::size_t header, const Names& names,
                       const StartOptions& options) {
  std::vector<std::string> cells;
  for (std::size_t row = header + 1; row < table.size(); ++row) cells.emplace_back(table.cell(row, 0));
  if (!table.cell(header, 0).empty() || !counts_up(cells)) return false;
  if (cells.empty() || !names.find(cells.front())) return true;
  bool are_in_place = true;
  for (Vertex v = 0; v < cells.size(); ++v) are_in_place = are_in_place && names.find(cells[v]) == v;
  if (!are_in_place && options.has_stated_order && cells.size() == names.size())
    table.fail(header,
               "the first column may count the rows or name the vertices; head it 'vertex', or leave it out");
  return false;
}

// Returns whether the table has such a header.
bool collect_headed(const TextTable& table, const Names& names, const StartOptions& options,
                    Collector& collector, Notes& notes) {
  const std::size_t most_titles = table.file().empty() ? 0 : kMostTitleRows;
  for (std::size_t header = 0; header < std::min(table.size(), most_titles + 1); ++header) {
    const std::optional<std::size_t> clusters = column_of_clusters(table, header, names);
    const std::vector<std::string> headings = table.cells(header);
    if (!clusters && has_vertex(headings, names)) break;
    const bool goes_on = header + 1 < table.size();
    if (!clusters || (goes_on && table.width(header + 1) != headings.size() &&
                      column_of_clusters(table, header + 1, names)))
      continue;
    std::optional<std::vector<std::size_t>> columns = find_columns(headings, "vertex");
    if (!columns && options.vertex_column && !find_columns({}, *options.vertex_column))
      columns = find_columns(headings, *options.vertex_column);
    if (!columns) columns = {column_of_names(table, names, "head the right one 'vertex'", clusters)};
    if (columns == std::vector<std::size_t>{0} && only_numbers_rows(table, header, names, options)) {
      collect_labels(table, header + 1, *clusters, names, options, collector, notes);
      return true;
    }
    for (std::size_t row = header + 1; row < table.size(); ++row) {
      if (table.width(row) > headings.size()) table.fail(row, "the row has more fields than the header");
      collector.place(table.name(row, *columns), table.cell(row, *clusters), table.line(row));
    }
    return true;
  }
  return false;
}

// What the rows of a table without a known header show.
struct BareShape {
  bool are_all_two = true;
  bool has_repeats = false;  // Of a vertex.
  bool has_self_pair = false;
  bool has_label = false;  // A second cell is no vertex, and recurs or is a number after a word.
  std::size_t known_firsts = 0;
  std::size_t known_seconds = 0;

  BareShape(const TextTable& table, const Names& names) {
    std::vector<bool> is_met(names.size());
    Names seconds;
    std::size_t unknown_seconds = 0;
    for (std::size_t row = 0; row < table.size(); ++row) {
      are_all_two = are_all_two && table.width(row) == 2;
      has_self_pair = has_self_pair || table.cell(row, 0) == table.cell(row, 1);
      if (const std::string_view second = table.cell(row, 1);
          !has_label && !second.empty() && !names.find(second))
        has_label =
            seconds.add(second) < unknown_seconds++ || (is_number(second) && is_word(table.cell(row, 0)));
      for (std::size_t column = 0; column < table.width(row); ++column) {
        const std::optional<Vertex> v = names.find(table.cell(row, column));
        if (!v) continue;
        has_repeats = has_repeats || is_met[*v];
        is_met[*v] = true;
        (column == 0 ? known_firsts : known_seconds) += 1;
      }
    }
  }
};

// Returns whether the rows are those of MMseqs2: a representative and a member. Each representative is then a
// member of its own cluster, and some stands first in several rows, as no vertex of another start does.
bool collect_by_representative(const TextTable& table, const Names& names, Collector& collector,
                               Notes& notes) {
  const std::size_t first = table.cell(0, 0) == table.cell(0, 1) || has_vertex(table.cells(0), names) ? 0 : 1;
  Names representatives;
  std::size_t own_rows = 0;
  for (std::size_t row = first; row < table.size(); ++row) {
    representatives.add(table.cell(row, 0));
    own_rows += table.cell(row, 0) == table.cell(row, 1) ? 1U : 0U;
  }
  if (own_rows != representatives.size() || own_rows == table.size() - first) return false;
  for (std::size_t row = first; row < table.size(); ++row)
    collector.place_in(table.cell(row, 1), std::string(table.cell(row, 0)), table.line(row));
  notes.add("the start has rows of a representative and a member");
  return true;
}

// Rows of two vertices could also be edits, which are of no use once the graph has changed.
void collect_bare(const TextTable& table, const Names& names, const StartOptions& options,
                  Collector& collector, Notes& notes) {
  const BareShape shape(table, names);
  const std::size_t rows = table.size();
  if (rows > 1 && shape.are_all_two && collect_by_representative(table, names, collector, notes)) return;
  const bool are_seconds_labels = shape.has_self_pair || 2 * shape.known_seconds <= rows ||
                                  shape.known_firsts == names.size() ||
                                  (shape.has_repeats && shape.known_seconds < rows);
  if (table.greatest_width() == 1 && (shape.has_repeats || shape.known_firsts < rows)) {
    const std::size_t header = rows == names.size() + 1 && is_word(table.cell(0, 0)) ? 1 : 0;
    collect_labels(table, header, 0, names, options, collector, notes);
  } else if (shape.are_all_two ? are_seconds_labels
                               : table.greatest_width() == 2 && (shape.has_label || shape.has_repeats)) {
    if (shape.known_seconds > shape.known_firsts)
      table.fail(0, std::string("the vertices are not in the first column; ") + kAddHeader);
    const bool has_header = rows > 0 && !names.find(table.cell(0, 0)) && is_word(table.cell(0, 1)) &&
                            (heads_names(table.cell(0, 0)) || !is_word(table.cell(rows - 1, 1)));
    for (std::size_t row = has_header ? 1 : 0; row < rows; ++row)
      collector.place(table.cell(row, 0), table.cell(row, 1), table.line(row));
    notes.add("the start has rows of a vertex and its cluster");
  } else if (shape.are_all_two && (shape.has_repeats || 2 * rows != names.size())) {
    table.fail(
        0, std::string("the rows may be edits, which are no start; if each is a vertex and its cluster, ") +
               kAddHeader);
  } else {
    for (std::size_t row = 0; row < rows; ++row) {
      for (const std::string& name : table.cells(row))
        collector.place(name, std::to_string(row + 1), table.line(row));
    }
    notes.add("the start has a cluster on each line");
  }
}

// A solution of cledit, a list of clusters, labels or rows, or an object with the cluster of each vertex.
void collect_json(const Text& text, const Names& names, const StartOptions& options, Collector& collector,
                  Notes& notes) try {
  using Json = nlohmann::json;
  const auto leave_out_edits = [](int depth, Json::parse_event_t, const Json& parsed) {
    return depth != 1 || parsed != "edits";
  };
  const Json whole = Json::parse(text.content, leave_out_edits);
  const auto text_of = [&](const Json& item) {
    if (item.is_structured())
      text.fail(text.first_line, "expected one list of clusters, each a list of vertices");
    return item.is_string() ? item.get<std::string>() : item.is_null() ? "" : item.dump();
  };
  // JSON has null for an empty cell, so its strings are ids as they stand.
  const auto place = [&](std::string_view name, const Json& id) {
    const std::string cell = text_of(id);
    id.is_string() && !cell.empty() ? collector.place_in(name, cell, text.first_line)
                                    : collector.place(name, cell, text.first_line);
  };
  const bool is_solution = whole.contains("clusters") && whole["clusters"].is_array();
  if (whole.is_object() && !is_solution) {
    for (const auto& item : whole.items()) place(item.key(), item.value());
    return;
  }
  if (whole.is_array() && !whole.empty() && !whole[0].is_array()) {
    TextTable table{std::string(text.file)};
    std::vector<std::string> keys;
    for (const auto& item : whole[0].items()) keys.push_back(item.key());
    if (whole[0].is_object()) table.add_row(Fields(keys.begin(), keys.end()), text.first_line);
    for (const Json& row : whole) {
      std::vector<std::string> cells(keys.size());
      std::ranges::transform(keys, cells.begin(), [&](const std::string& key) {
        return text_of(whole[0].is_object() ? row.at(key) : row);
      });
      table.add_row(Fields(cells.begin(), cells.end()), text.first_line);
    }
    if (!whole[0].is_object()) return collect_labels(table, 0, 0, names, options, collector, notes);
    if (!collect_headed(table, names, options, collector, notes)) text.fail(text.first_line, kNoClusters);
    return;
  }
  const Json& clusters = is_solution ? whole["clusters"] : whole;
  for (std::size_t i = 0; i < clusters.size(); ++i) {
    const Json id = whole.contains("cluster_ids") ? whole["cluster_ids"].at(i) : Json(i + 1);
    for (std::size_t j = 0; j < clusters[i].size(); ++j) place(text_of(clusters[i].at(j)), id);
  }
} catch (const nlohmann::json::parse_error& error) {
  const std::string_view before = text.content.substr(0, error.byte - std::min<std::size_t>(error.byte, 1));
  text.fail(text.first_line + static_cast<std::size_t>(std::ranges::count(before, '\n')),
            "the JSON is malformed");
} catch (const nlohmann::json::exception&) {
  text.fail(text.first_line, "expected one list of clusters, each a list of vertices");
}

}  // namespace

std::optional<std::size_t> column_of_clusters(const TextTable& table, std::size_t row, const Names& names) {
  const std::vector<std::string> headings = table.cells(row);
  if (headings.size() > 1 && lowered(headings[0]) == "vertex" && lowered(headings[1]) == "cluster") return 1;
  // As pandas writes a Series.
  if (headings.size() == 2 && headings[0].empty()) return 1;
  std::vector<int> ranks(headings.size());
  std::ranges::transform(headings, ranks.begin(), heads_clusters);
  const auto best = std::max_element(ranks.begin(), ranks.end());
  if (headings.size() < 2 || *best == 0 || has_vertex(headings, names)) return std::nullopt;
  if (const auto other = std::find(best + 1, ranks.end(), *best); other != ranks.end())
    table.fail(row, shown(headings[static_cast<std::size_t>(best - ranks.begin())]) + " and " +
                        shown(headings[static_cast<std::size_t>(other - ranks.begin())]) +
                        " could both be the clusters; head the right one 'cluster'");
  return best - ranks.begin();
}

EarlierClusters read_earlier_clusters(const Text& text, const Names& names, const StartOptions& options,
                                      Notes& notes) {
  Collector collector(text, names);
  std::string_view line = Lines(text).next();
  if (line.starts_with("<?xml") || line.starts_with("<graphml") || line == "graph clusters {")
    text.fail(text.first_line, "a graph is no start; write the clusters as csv, json or clusters");
  if ((line.starts_with('{') || line.starts_with('[')) && !names.find(take_word(line))) {
    collect_json(text, names, options, collector, notes);
  } else if (!collect_headed(TextTable(text, 0, options.comments), names, options, collector, notes)) {
    // A line may hold one name or thousands, so most lines need not show the delimiter.
    const TextTable table = read_table(text, options.comments, names);
    if (!collect_headed(table, names, options, collector, notes))
      collect_bare(table, names, options, collector, notes);
  }
  return std::move(collector).finish(notes);
}

EarlierClusters read_earlier_clusters(const TextTable& table, const Names& names, const StartOptions& options,
                                      Notes& notes) {
  const Text nowhere;
  Collector collector(nowhere, names, Collector::Source::kDataFrame);
  if (!collect_headed(table, names, options, collector, notes)) table.fail(0, kNoClusters);
  return std::move(collector).finish(notes);
}

Clustering read_solution_rows(const Text& text, Rows& rows, const Names& names) {
  Collector collector(text, names, Collector::Source::kSolution);
  for (const std::size_t columns = rows.fields().size(); rows.next();) {
    const Fields& fields = rows.fields();
    if (fields.size() < 2 || fields.size() > columns || is_empty_weight(fields[1]))
      rows.fail("expected a vertex and its cluster");
    collector.place_in(fields[0], std::string(fields[1]), rows.line());
  }
  const std::vector<std::size_t>& labels = collector.labels();
  if (const auto absent = std::ranges::find(labels, SIZE_MAX); absent != labels.end())
    rows.fail("the file ends without vertex " + shown(names[static_cast<Vertex>(absent - labels.begin())]));
  return {labels.begin(), labels.end()};
}

// Reading turns a carriage return inside a name into a line feed.
std::optional<Vertex> find_as_read(const Names& names, std::string_view name) {
  const std::optional<Vertex> v = names.find(name);
  return v ? v : names.find(boost::replace_all_copy(std::string(name), "\n", "\r"));
}

// New ids go on from the greatest number, also where the others are words.
std::vector<std::string> inherited_ids(std::span<const std::size_t> earlier,
                                       std::span<const std::string> ids) {
  Names taken;
  std::uint64_t last = 0;
  for (const std::string& id : ids) {
    taken.add(id);
    const double number = Decimal::parse(id).value_or(Decimal()).approximate();
    if (number > 0 && number < 1e15) last = std::max(last, static_cast<std::uint64_t>(number));
  }
  std::vector<std::string> result;
  for (const std::size_t label : earlier) {
    std::string& id = result.emplace_back(label < ids.size() ? ids[label] : "");
    if (!id.empty()) continue;
    for (id = std::to_string(++last); taken.find(id);) id = std::to_string(++last);
  }
  return result;
}

}  // namespace cledit::detail
