// Finds the titles, the header and the columns of an edge list.
#pragma once

#include <optional>
#include <vector>

#include "io/tables/sample.hpp"

namespace cledit::detail {

// Columns count from 0.
struct Columns {
  // A name is made of one column or of several.
  std::vector<std::size_t> u{0};
  std::vector<std::size_t> v{1};
  std::optional<std::size_t> weight{};
  std::size_t most_fields = 2;
};

struct TableLayout {
  std::size_t skipped_rows = 0;
  bool has_header = false;
  Vertex declared_vertices = 0;
  Columns columns;
};

// Notes each row that it skips. Fails where the evidence leaves the layout open.
TableLayout find_layout(const Text& text, const Sample& sample, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
