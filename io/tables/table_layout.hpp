// Finds the title, the header and the columns of an edge list.
#pragma once

#include "io/listing.hpp"
#include "io/tables/rows.hpp"

namespace cledit::detail {

struct TableLayout {
  std::size_t skipped_rows = 0;
  // Columns count from 0.
  std::size_t u = 0;
  std::size_t v = 1;
  std::optional<std::size_t> weight;
  std::size_t most_fields = 2;
};

// Notes each row that it skips.
TableLayout find_layout(const Text& text, const std::vector<SampleRow>& sample, const ReadOptions& options,
                        Notes& notes);

}  // namespace cledit::detail
