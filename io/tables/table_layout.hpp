// Finds the titles, the header and the columns of an edge list.
#pragma once

#include <optional>
#include <vector>

#include "io/tables/columns.hpp"

namespace cledit::detail {

struct TableLayout {
  std::size_t skipped_rows = 0;
  bool has_header = false;
  Vertex declared_vertices = 0;
  Columns columns;
};

// Notes each row that it skips. Fails where the evidence leaves the layout open.
TableLayout find_layout(const Text& text, const Sample& sample, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
