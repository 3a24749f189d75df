// Finds the labels of a square matrix.
#pragma once

#include <optional>

#include "io/tables/sample.hpp"

namespace cledit::detail {

struct MatrixLayout {
  enum class Match {
    kByLabel,      // Each row says which column it belongs to.
    kRowsName,     // The rows come in the order of the columns, whose labels say nothing or are garbled.
    kColumnsName,  // The same, but the rows have no labels, or only numbers.
  };

  std::size_t titles = 0;
  std::optional<SampleRow> header{};  // Without a header the vertices are numbered.
  bool header_is_row = true;          // And not a comment.
  bool has_corner = false;            // A field above the row labels.
  bool has_row_labels = false;
  Match match = Match::kByLabel;
};

// Nothing unless the table is clearly a matrix.
std::optional<MatrixLayout> find_matrix_layout(const Sample& sample, const ReadOptions& options);

// For a file that is said to be a matrix.
MatrixLayout assume_matrix_layout(const Sample& sample, const ReadOptions& options);

// Fails if the corner says that the cells are distances, and the options do not say what to do.
void require_meaning_of_corner(const MatrixLayout& layout, const ReadOptions& options, const Text& text);

}  // namespace cledit::detail
