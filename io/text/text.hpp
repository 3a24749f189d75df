// Input as UTF-8 text, its lines and words, and errors that point into it.
#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "kernel/support/ascii.hpp"

namespace cledit::detail {

// A file that cannot be read or written, or is malformed.
class FileError : public std::runtime_error {
 public:
  FileError(std::string_view file, std::string_view cause)
      : std::runtime_error(std::string(file) + ": " + std::string(cause)) {}
  // What comes from no file has no lines.
  FileError(std::string_view file, std::size_t line, std::string_view cause)
      : std::runtime_error((file.empty() ? "" : std::string(file) + ':' + std::to_string(line) + ": ") +
                           std::string(cause)) {}
};

// For the user to see: what a reader assumed, and where it may have assumed wrongly.
struct Notes {
  std::vector<std::string> assumptions;
  std::vector<std::string> warnings;

  void add(std::string assumption) { assumptions.push_back(std::move(assumption)); }
  void warn(std::string warning) { warnings.push_back(std::move(warning)); }
};

// A stretch of a file whose lines end in \n. It owns neither the name nor the content.
struct Text {
  std::string_view file;
  std::string_view content;
  std::size_t first_line = 1;

  [[noreturn]] void fail(std::size_t line, std::string_view cause) const {
    throw FileError(file, line, cause);
  }
};

constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }

// Also of no-break spaces and byte-order marks.
std::string_view trimmed(std::string_view text);
// In quotes, and cut short, for a message.
std::string shown(std::string_view text);
// "1 pair", "2 pairs".
std::string counted(std::size_t count, std::string_view noun);
// Whether a line starts with #, % or //.
bool is_comment(std::string_view line);
// Whether a line is a comment as above or as in the PACE formats.
bool is_pace_comment(std::string_view line);

// Takes the next word off `line`; empty if there is none.
inline std::string_view take_word(std::string_view& line) {
  std::size_t start = 0;
  while (start < line.size() && is_blank(line[start])) ++start;
  std::size_t end = start;
  while (end < line.size() && !is_blank(line[end])) ++end;
  const std::string_view word = line.substr(start, end - start);
  line.remove_prefix(end);
  return word;
}

std::vector<std::string_view> words_of(std::string_view line);

// In ASCII lower case.
std::string lowered(std::string_view text);

inline std::optional<std::uint64_t> parse_count(std::string_view word) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  return error == std::errc() && end == word.data() + word.size() ? std::optional(value) : std::nullopt;
}

// The lines that are not blank, trimmed.
class Lines {
 public:
  explicit Lines(const Text& text) : rest_(text), number_(text.first_line) {}

  // Empty at the end.
  std::string_view next();
  std::string_view next_past_comments();
  std::string_view next_past_pace_comments();
  // Of the last line that next() returned.
  std::size_t number() const { return number_; }
  const Text& rest() const { return rest_; }
  [[noreturn]] void fail(std::string_view cause) const { rest_.fail(number_, cause); }

 private:
  Text rest_;
  std::size_t number_;
};

}  // namespace cledit::detail
