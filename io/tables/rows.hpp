// Delimited text as rows of fields.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "io/text/text.hpp"

namespace cledit::detail {

using Fields = std::vector<std::string_view>;

// Skips blank rows and comments, and drops the empty fields at the end of a row. A field in double quotes
// may hold anything, with "" for a quote. Between tabs, a quote that does not fit this rule is a character
// like any other.
class Rows {
 public:
  // A space as `delimiter` stands for any run of blanks, and 0 has it detected.
  Rows(const Text& text, char delimiter, bool comments);

  // Quotes are then characters like any other.
  void ignore_quotes() { has_quoting_ = false; }

  bool next();
  // Valid until the next row.
  const Fields& fields() const { return fields_; }
  std::size_t line() const { return line_; }
  char delimiter() const { return delimiter_; }
  bool starts_with_quote() const { return starts_with_quote_; }
  // The comment lines between the last row and the one before it.
  const std::vector<Text>& comments() const { return passed_; }
  [[noreturn]] void fail(std::string_view cause) const { rest_.fail(line_, cause); }

 private:
  void read_row();
  bool is_at_bare_quote();
  std::string_view read_quoted();
  void skip_blanks();
  void skip_line();

  Text rest_;
  char delimiter_;
  bool comments_;
  std::size_t line_;
  bool has_quoting_ = true;
  bool has_bare_quote_ = false;
  bool starts_with_quote_ = false;
  std::vector<Text> passed_;
  Fields fields_;
  std::deque<std::string> unescaped_;
};

// `field` so that Rows reads it back, whatever the delimiter.
std::string quoted_field(std::string field, bool quote_spaces);

}  // namespace cledit::detail
