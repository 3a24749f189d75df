#include "io/results/solution_file.hpp"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <tuple>

#include "io/records/earlier_clusters.hpp"
#include "io/results/csv_cells.hpp"
#include "kernel/model/edits.hpp"

namespace cledit::detail {
namespace {

// A plain number is no formula, and an apostrophe would spoil a column of them.
std::string data_cell(std::string_view text) {
  const bool is_plain = text.size() > 1 && is_digit(text.back()) && Decimal::parse(text);
  return is_plain ? std::string(text) : guarded_cell(text);
}

std::string word_for(const Names& names, Vertex v) {
  return names.is_numbered() ? names[v] : quoted_field(names[v], true);
}

// Quoted edits are no rows under the delimiters of a CSV.
bool starts_csv(Rows& rows) {
  try {
    if (!rows.next()) return false;
    const Fields& fields = rows.fields();
    return fields.size() >= 2 && boost::iequals(fields[0], "vertex") && boost::iequals(fields[1], "cluster");
  } catch (const FileError&) {
    return false;
  }
}

// PACE comments may hold anything, so they must not sway the choice of delimiter.
char delimiter_of_edits(const Text& text, const Names& names) {
  const bool is_spaced = Lines(text).next_past_pace_comments().find_first_of(",;") == std::string_view::npos;
  if (names.is_numbered() && is_spaced) return ' ';
  // Names with bars are written without quotes.
  return Rows(text, 0, true).delimiter() == '|' ? ' ' : 0;
}

}  // namespace

void write_edits(std::ostream& out, const Solved& solved) {
  std::string start;
  Vertex started = kNoVertex;
  for_each_edit(solved.graph, solved.clusters, solved.free_edits, [&](Vertex u, Vertex v, bool) {
    if (std::exchange(started, u) != u) start = word_for(solved.names, u) + ' ';
    out << start << word_for(solved.names, v) << '\n';
  });
}

void write_clusters(std::ostream& out, const Solved& solved) {
  for (Vertex cluster = 0; cluster < solved.clusters.count(); ++cluster) {
    const std::span<const Vertex> members = solved.clusters[cluster];
    for (const Vertex v : members) out << word_for(solved.names, v) << (v == members.back() ? '\n' : ' ');
  }
}

void ClusterTable::add(const Clusters& clusters, const Extras& extras, const std::string& suffix) {
  header_ += ",cluster" + suffix + (extras.representatives ? ",representative" + suffix : "") +
             (extras.margins ? ",margin" + suffix + ",best_other" + suffix : "");
  std::vector<std::string> ids(clusters.count());
  for (Vertex cluster = 0; cluster < ids.size(); ++cluster)
    ids[cluster] = ',' + (extras.ids ? data_cell(extras.id(cluster)) : extras.id(cluster));
  rows_.resize(clusters.labels().size());
  for (Vertex v = 0; v < rows_.size(); ++v) {
    const Vertex label = clusters.labels()[v];
    rows_[v] += ids[label];
    if (extras.representatives) rows_[v] += (*extras.representatives)[label] == v ? ",1" : ",0";
    if (!extras.margins) continue;
    const Decimal rise = extras.rise(v);
    const Vertex other = (*extras.margins)[v].cluster;
    rows_[v] += ',' + rise.text() + (rise.is_infinite() ? "," : other == kNoVertex ? ",alone" : ids[other]);
  }
}

void ClusterTable::write(std::ostream& out, const Names& names, const VertexTable* table) const {
  const std::size_t carried = table == nullptr ? 0 : table->headings().size();
  out << header_;
  for (std::size_t column = 0; column < carried; ++column)
    out << ',' << guarded_cell(table->headings()[column]);
  out << '\n';
  for (Vertex v = 0; v < names.size(); ++v) {
    out << guarded_cell(names[v]) << rows_[v];
    for (std::size_t column = 0; column < carried; ++column) out << ',' << data_cell(table->cell(v, column));
    out << '\n';
  }
}

void write_csv(std::ostream& out, const Solved& solved) {
  ClusterTable table;
  table.add(solved.clusters, solved.extras, "");
  table.write(out, solved.names, solved.table);
}

Vertex known_vertex(const Names& names, std::string_view name, const Rows& rows) {
  const std::optional<Vertex> v = find_as_read(names, name);
  if (!v) rows.fail("the graph has no vertex " + shown(name));
  return *v;
}

std::variant<std::vector<ListedEdit>, Clustering> read_solution(const Text& text, const Names& names) {
  for (const char delimiter : {',', ';', '\t'}) {
    if (Rows rows(text, delimiter, true); starts_csv(rows)) return read_solution_rows(text, rows, names);
  }
  std::vector<ListedEdit> edits;
  for (Rows rows(text, delimiter_of_edits(text, names), true); rows.next();) {
    const Fields& fields = rows.fields();
    if (names.is_numbered() && is_pace_comment(fields[0])) continue;
    if (fields.size() != 2)
      rows.fail("expected an edit of two vertices, or a CSV with the header vertex,cluster");
    const Vertex u = known_vertex(names, fields[0], rows);
    const Vertex v = known_vertex(names, fields[1], rows);
    edits.push_back({std::min(u, v), std::max(u, v), rows.line()});
  }
  std::sort(edits.begin(), edits.end(), [](const ListedEdit& a, const ListedEdit& b) {
    return std::tie(a.u, a.v, a.line) < std::tie(b.u, b.v, b.line);
  });
  return edits;
}

}  // namespace cledit::detail
