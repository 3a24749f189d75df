// The first rows of a table, which are the evidence for what its layout is.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/listing.hpp"
#include "io/tables/rows.hpp"

namespace cledit::detail {

// So many rows may stand above the header of a table.
inline constexpr std::size_t kMostTitleRows = 5;

struct SampleRow {
  std::vector<std::string> fields;
  std::size_t line;
  bool starts_with_quote = false;
};

using SampleRows = std::span<const SampleRow>;

class Sample {
 public:
  explicit Sample(const Rows& rows);
  Sample(const Text& text, const ReadOptions& options)
      : Sample(Rows(text, options.delimiter, options.comments)) {}

  // The first rows of a data frame that has `count` in all, its headings included.
  Sample(std::vector<SampleRow> rows, std::size_t count);

  // How many rows a sample has of a table of this width.
  static std::size_t rows_for(std::size_t width);

  // The first 200, or fewer if they are very wide.
  SampleRows rows() const { return rows_; }
  // A comment right above the first row, without its mark. It may be a header.
  const std::optional<SampleRow>& comment() const { return comment_; }
  char delimiter() const { return start_.delimiter(); }
  // From the first row on.
  Rows all_rows() const { return start_; }
  // This may read the whole file.
  std::size_t count_rows() const;

 private:
  Rows start_;
  std::vector<SampleRow> rows_;
  std::optional<SampleRow> comment_;
  std::optional<std::size_t> count_;
};

// The fields of a comment line, without its mark, or nothing if they cannot be told apart.
std::optional<SampleRow> fields_of_comment(Text comment, char delimiter);

// Not a number, nor a mistyped one.
bool is_word(std::string_view field);
// A number, or the sign of a missing one.
bool is_cell(std::string_view field);
// Whether the fields count upwards from 0 or 1.
bool counts_up(std::span<const std::string> fields);
// The fields of one column, from the rows that have it.
std::vector<std::string> column_of(SampleRows rows, std::size_t column);

}  // namespace cledit::detail
