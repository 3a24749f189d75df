#include "io/text/text.hpp"

#include <algorithm>

namespace cledit::detail {

std::string_view trimmed(std::string_view text) {
  const auto is_plain = [](char c) { return c > ' ' && c < '\x7f'; };
  for (std::size_t size = 0;
       size != text.size() && !text.empty() && !(is_plain(text.front()) && is_plain(text.back()));) {
    size = text.size();
    for (const std::string_view blank : {" ", "\t", "\xC2\xA0", "\xEF\xBB\xBF"}) {
      while (text.starts_with(blank)) text.remove_prefix(blank.size());
      while (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string shown(std::string_view text) {
  std::size_t length = std::min({text.size(), text.find('\n'), std::size_t{60}});
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;
  return "'" + std::string(text.substr(0, length)) + (length < text.size() ? "...'" : "'");
}

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count) + ' ' + std::string(noun) + (count == 1 ? "" : "s");
}

std::vector<std::string_view> words_of(std::string_view line) {
  std::vector<std::string_view> words;
  for (std::string_view word; !(word = take_word(line)).empty();) words.push_back(word);
  return words;
}

std::string lowered(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

bool is_comment(std::string_view line) {
  return line.starts_with('#') || line.starts_with('%') || line.starts_with("//");
}

bool is_pace_comment(std::string_view line) { return line.starts_with('c') || is_comment(line); }

std::string_view Lines::next() {
  while (!rest_.content.empty()) {
    const std::size_t end = std::min(rest_.content.find('\n'), rest_.content.size());
    const std::string_view line = trimmed(rest_.content.substr(0, end));
    rest_.content.remove_prefix(std::min(end + 1, rest_.content.size()));
    ++rest_.first_line;
    if (line.empty()) continue;
    number_ = rest_.first_line - 1;
    return line;
  }
  return {};
}

std::string_view Lines::next_past_comments() {
  std::string_view line = next();
  while (is_comment(line)) line = next();
  return line;
}

std::string_view Lines::next_past_pace_comments() {
  std::string_view line = next();
  while (is_pace_comment(line)) line = next();
  return line;
}

}  // namespace cledit::detail
