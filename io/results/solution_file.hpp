// Solutions as plain text: edits, clusters, and the CSV of vertex and cluster.
#pragma once

#include <variant>

#include "io/results/solved.hpp"
#include "io/tables/rows.hpp"

namespace cledit::detail {

void write_edits(std::ostream& out, const Solved& solved);
void write_clusters(std::ostream& out, const Solved& solved);
void write_csv(std::ostream& out, const Solved& solved);

// The CSV of one or more clusterings. It keeps its rows as text, so that little is left to do after a stop.
class ClusterTable {
 public:
  // `suffix` ends the headings of its columns.
  void add(const Clusters& clusters, const Extras& extras, const std::string& suffix);
  // The columns of `table`, if there is one, come last.
  void write(std::ostream& out, const Names& names, const VertexTable* table) const;

 private:
  std::string header_ = "vertex";
  std::vector<std::string> rows_;
};

struct ListedEdit {
  Vertex u;  // Not above v.
  Vertex v;
  std::size_t line;
};

// Reads edits, and sorts them, or the CSV.
std::variant<std::vector<ListedEdit>, Clustering> read_solution(const Text& text, const Names& names);

// Fails at the row if the graph has no such vertex.
Vertex known_vertex(const Names& names, std::string_view name, const Rows& rows);

}  // namespace cledit::detail
