// Delimited text as rows of fields.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "io/text/text.hpp"

namespace cledit::detail {

// So many rows may stand above the header of a table.
inline constexpr std::size_t kMostTitleRows = 5;

using Fields = std::vector<std::string_view>;

// Skips blank rows and comments, and drops the empty fields at the end of a row. A field in double quotes
// may hold anything, with "" for a quote.
class Rows {
 public:
  // A space as `delimiter` stands for any run of blanks, and 0 has it detected.
  Rows(const Text& text, char delimiter, bool comments);

  bool next();
  // Valid until the next row.
  const Fields& fields() const { return fields_; }
  std::size_t line() const { return line_; }
  char delimiter() const { return delimiter_; }
  std::size_t comment_count() const { return comment_count_; }
  [[noreturn]] void fail(std::string_view cause) const { rest_.fail(line_, cause); }

 private:
  void read_row();
  std::string_view read_quoted();
  void skip_blanks();
  void skip_line();

  Text rest_;
  char delimiter_;
  bool comments_;
  std::size_t line_;
  std::size_t comment_count_ = 0;
  Fields fields_;
  std::deque<std::string> unescaped_;
};

// The first rows, to judge the layout by.
struct SampleRow {
  std::vector<std::string> fields;
  std::size_t line;
};
std::vector<SampleRow> sample_rows(Rows rows);

// `field` so that Rows reads it back, whatever the delimiter.
std::string quoted_field(std::string field, bool quote_spaces);

}  // namespace cledit::detail
