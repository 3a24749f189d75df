// The table of all vertices, which gives their order and further columns.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/listing.hpp"
#include "io/records/text_table.hpp"
#include "kernel/support/set_list.hpp"

namespace cledit::detail {

// All that takes a table or a column throws FileError.
class VertexTable {
 public:
  // `known` are the names that the graph has. They show which column is that of the names, unless `column`
  // does.
  VertexTable(TextTable cells, const Names& known, const std::optional<std::string>& column, Notes& notes);

  // Gives the listing the vertices of the table, in its order. `graph` is the text that it is from.
  void impose_on(Listing& listing, const Text& graph) const;
  // The vertices that have one value in `column`, for each value but the empty one.
  SetList groups_by(const std::string& column, Notes& notes) const;

  // Of the columns to carry along. None is one that the output has itself.
  const std::vector<std::string>& headings() const { return carried_headings_; }
  std::string_view cell(Vertex v, std::size_t column) const {
    return cells_.cell(first_row_ + v, carried_[column]);
  }
  const std::vector<std::size_t>& name_columns() const { return name_columns_; }
  const std::vector<std::size_t>& carried_columns() const { return carried_; }

 private:
  void find_names_and_header(const Names& known, const std::optional<std::string>& column, Notes& notes);
  std::vector<std::size_t> columns_named(const std::string& choice, const std::string& option) const;
  void choose_carried();

  TextTable cells_;
  std::size_t first_row_ = 0;
  std::vector<std::string> header_;  // Empty if there is none.
  std::vector<std::size_t> name_columns_;
  std::vector<std::size_t> carried_;
  std::vector<std::string> carried_headings_;
};

}  // namespace cledit::detail
