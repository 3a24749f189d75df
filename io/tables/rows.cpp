#include "io/tables/rows.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>

#include "io/tables/delimiter.hpp"

namespace cledit::detail {
namespace {

// For the text from an opening quote on.
std::size_t closing_quote(std::string_view text) {
  std::size_t end = text.find('"', 1);
  while (end != std::string_view::npos && text.substr(end).starts_with("\"\"")) end = text.find('"', end + 2);
  return end;
}

}  // namespace

Rows::Rows(const Text& text, char delimiter, bool comments)
    : rest_(text), delimiter_(delimiter), comments_(comments), line_(text.first_line) {
  // Excel's way to declare the delimiter.
  if (text.content.starts_with("sep=") && text.content.find('\n') == 5) {
    if (delimiter_ == 0) delimiter_ = text.content[4];
    skip_line();
  }
  if (delimiter_ == 0) delimiter_ = detect_delimiter(rest_.content, comments);
}

void Rows::skip_blanks() {
  std::string_view& text = rest_.content;
  while (!text.empty() && is_blank(text.front()) && (delimiter_ != '\t' || text.front() != '\t'))
    text.remove_prefix(1);
}

void Rows::skip_line() {
  std::string_view& text = rest_.content;
  text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  ++rest_.first_line;
}

bool Rows::next() {
  passed_.clear();
  for (fields_.clear(); fields_.empty() && !rest_.content.empty();) {
    line_ = rest_.first_line;
    skip_blanks();
    if (comments_ && is_comment(rest_.content)) {
      passed_.push_back({rest_.file, rest_.content.substr(0, rest_.content.find('\n')), line_});
    } else {
      starts_with_quote_ = rest_.content.starts_with('"');
      read_row();
    }
    skip_line();
  }
  return !fields_.empty();
}

void Rows::read_row() {
  std::string_view& text = rest_.content;
  const auto ends_field = [&](char c) {
    return c == delimiter_ || c == '\n' || (delimiter_ == ' ' && c == '\t');
  };
  if (!unescaped_.empty()) unescaped_.clear();
  while (!text.empty() && text.front() != '\n') {
    if (comments_ && delimiter_ == ' ' && fields_.size() >= 2 && text.starts_with("# ")) break;
    if (has_quoting_ && text.front() == '"' && !is_at_bare_quote()) {
      fields_.push_back(read_quoted());
      if (delimiter_ != ' ') skip_blanks();
      if (!text.empty() && !ends_field(text.front()))
        fail("text follows a closing quote; write \"\" for a quote inside quotes");
    } else {
      const auto length =
          static_cast<std::size_t>(std::find_if(text.begin(), text.end(), ends_field) - text.begin());
      fields_.push_back(trimmed(text.substr(0, length)));
      text.remove_prefix(length);
    }
    if (!text.empty() && text.front() != '\n') text.remove_prefix(1);
    skip_blanks();
  }
  while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
}

// Much tab-separated text has no quoting. There a quote that starts a field is seldom closed at the end of
// one. Once that has been seen, a quote that is closed only in a later line is bare too.
bool Rows::is_at_bare_quote() {
  if (delimiter_ != '\t') return false;
  const std::string_view text = rest_.content;
  const std::size_t close = closing_quote(text);
  const std::size_t after = text.find_first_not_of(' ', std::min(close, text.size()) + 1);
  const bool is_bare = close == std::string_view::npos ||
                       (after != std::string_view::npos && text[after] != '\t' && text[after] != '\n') ||
                       (has_bare_quote_ && text.substr(0, close).find('\n') != std::string_view::npos);
  has_bare_quote_ = has_bare_quote_ || is_bare;
  return is_bare;
}

std::string_view Rows::read_quoted() {
  std::string_view& text = rest_.content;
  const std::size_t end = closing_quote(text);
  if (end == std::string_view::npos) fail("a quote is opened and never closed");
  const std::string_view field = text.substr(1, end - 1);
  text.remove_prefix(end + 1);
  rest_.first_line += static_cast<std::size_t>(std::count(field.begin(), field.end(), '\n'));
  if (field.find('"') == std::string_view::npos) return field;
  return unescaped_.emplace_back(boost::replace_all_copy(std::string(field), "\"\"", "\""));
}

std::string quoted_field(std::string field, bool quote_spaces) {
  const auto is_special = [&](char c) {
    return c == '"' || c == ',' || c == ';' || c == '\t' || c == '\n' || c == '\r' ||
           (quote_spaces && c == ' ');
  };
  if (std::none_of(field.begin(), field.end(), is_special) && !is_comment(field) && trimmed(field) == field)
    return field;
  boost::replace_all(field, "\"", "\"\"");
  return '"' + field + '"';
}

}  // namespace cledit::detail
