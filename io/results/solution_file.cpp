#include "io/results/solution_file.hpp"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <tuple>

#include <array>
#include <charconv>
#include "io/results/csv_cells.hpp"
#include "io/tables/weight_reader.hpp"
#include "kernel/model/edits.hpp"

namespace cledit::detail {
namespace {

std::string word_for(const Names& names, Vertex v) {
  return names.is_numbered() ? names[v] : quoted_field(names[v], true);
}

// Quoted edits are no rows under the delimiters of a CSV.
bool starts_csv(Rows& rows) {
  try {
    if (!rows.next()) return false;
    const Fields& fields = rows.fields();
    return (fields.size() == 2 || (fields.size() == 3 && boost::iequals(fields[2], "representative"))) &&
           boost::iequals(fields[0], "vertex") && boost::iequals(fields[1], "cluster");
  } catch (const FileError&) {
    return false;
  }
}

Clustering read_csv(Rows& rows, const Names& names) {
  Clustering clustering(names.size(), kNoVertex);
  Names labels;
  const std::size_t columns = rows.fields().size();
  while (rows.next()) {
    if (rows.fields().size() != columns || is_empty_weight(rows.fields()[1]))
      rows.fail("expected a vertex and its cluster");
    const std::string_view name = unguarded(rows.fields()[0]);
    Vertex& label = clustering[known_vertex(names, name, rows)];
    if (label != kNoVertex) rows.fail("vertex " + shown(name) + " is listed twice");
    label = labels.add(rows.fields()[1]);
  }
  const auto absent = std::find(clustering.begin(), clustering.end(), kNoVertex);
  if (absent != clustering.end())
    rows.fail("the file ends without vertex " +
              shown(names[static_cast<Vertex>(absent - clustering.begin())]));
  return clustering;
}

// PACE comments may hold anything, so they must not sway the choice of delimiter.
char delimiter_of_edits(const Text& text, const Names& names) {
  const bool is_spaced = Lines(text).next_past_pace_comments().find_first_of(",;") == std::string_view::npos;
  return names.is_numbered() && is_spaced ? ' ' : 0;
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

void ClusterTable::add(const Clusters& clusters, const std::optional<std::vector<Vertex>>& representatives,
                       const std::string& suffix) {
  header_ += ",cluster" + suffix + (representatives ? ",representative" + suffix : "");
  rows_.resize(clusters.labels().size());
  for (Vertex v = 0; v < rows_.size(); ++v) {
    const Vertex label = clusters.labels()[v];
    std::array<char, 16> cell{','};
    rows_[v].append(cell.data(), std::to_chars(cell.data() + 1, cell.data() + cell.size(), label + 1).ptr);
    if (representatives) rows_[v] += (*representatives)[label] == v ? ",1" : ",0";
  }
}

void ClusterTable::write(std::ostream& out, const Names& names) const {
  out << header_ << '\n';
  for (Vertex v = 0; v < names.size(); ++v) {
    out << guarded_cell(names[v]) << rows_[v] << '\n';
  }
}

void write_csv(std::ostream& out, const Solved& solved) {
  ClusterTable table;
  table.add(solved.clusters, solved.representatives, "");
  table.write(out, solved.names);
}

Vertex known_vertex(const Names& names, std::string_view name, const Rows& rows) {
  std::optional<Vertex> v = names.find(name);
  // Reading turns a carriage return inside a name into a line feed.
  if (!v) v = names.find(boost::replace_all_copy(std::string(name), "\n", "\r"));
  if (!v) rows.fail("the graph has no vertex " + shown(name));
  return *v;
}

std::variant<std::vector<ListedEdit>, Clustering> read_solution(const Text& text, const Names& names) {
  for (const char delimiter : {',', ';', '\t'}) {
    if (Rows rows(text, delimiter, true); starts_csv(rows)) return read_csv(rows, names);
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
