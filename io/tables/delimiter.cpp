#include "io/tables/delimiter.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

constexpr std::size_t kRowsForDelimiter = 200;
constexpr std::size_t kSampleBytes = std::size_t{1} << 20;

// The first rows, each quoted field replaced by a letter.
std::vector<std::string> skeletons(std::string_view text, bool comments) {
  std::vector<std::string> rows;
  text = text.substr(0, kSampleBytes);
  while (!text.empty() && rows.size() < kRowsForDelimiter) {
    std::string row;
    const bool skipped = comments && is_comment(trimmed(text.substr(0, text.find('\n'))));
    for (; !text.empty() && text.front() != '\n'; text.remove_prefix(1)) {
      const bool opens =
          text.front() == '"' &&
          (row.empty() || std::string_view(" \t,;\"").find(row.back()) != std::string_view::npos);
      if (opens && !skipped) text.remove_prefix(std::min(text.find('"', 1), text.size() - 1));
      row += text.front();
    }
    if (!text.empty()) text.remove_prefix(1);
    if (!skipped && trimmed(row).find_first_not_of(" \t,;") != std::string_view::npos) rows.push_back(row);
  }
  return rows;
}

// Whether a row is "a b 0,5" or "a b<tab>1": two names and a number, with `mark` at most around the number.
bool is_spaced_triple(std::string_view row, char mark) {
  const std::string_view whole = row;
  take_word(row);
  take_word(row);
  const std::string_view names = whole.substr(0, whole.size() - row.size());
  return names.find(mark) == std::string_view::npos && is_number(take_word(row)) && take_word(row).empty();
}

// Whether each row is three words that end in a number, and one has no tab.
bool mixes_tabs_and_spaces(const std::vector<std::string>& rows) {
  return std::all_of(rows.begin(), rows.end(),
                     [](auto& row) { return is_spaced_triple(row, ';') && is_spaced_triple(row, ','); }) &&
         std::any_of(rows.begin(), rows.end(), [](auto& row) { return row.find('\t') == std::string::npos; });
}

}  // namespace

char detect_delimiter(std::string_view text, bool comments) {
  std::vector<std::string> rows = skeletons(text, comments);
  if (mixes_tabs_and_spaces(rows)) return ' ';
  // Titles come first, and may hold anything.
  rows.erase(rows.begin(), rows.begin() + std::min<std::ptrdiff_t>(std::ssize(rows) / 2, 3));
  for (const char mark : {'\t', ';', ','}) {
    const auto parts = [mark](std::string_view row) {
      const std::size_t last = row.find_last_not_of(std::string{mark, ' '});
      return last != std::string_view::npos && row.find(mark, row.find_first_not_of(" \t")) < last;
    };
    if (2 * std::count_if(rows.begin(), rows.end(), parts) < std::max<std::ptrdiff_t>(std::ssize(rows), 1))
      continue;
    const auto is_spaced = [&](const std::string& row) { return !parts(row) || is_spaced_triple(row, mark); };
    const auto has_spaces_only = [&](const std::string& row) {
      return !parts(row) && trimmed(row).find(' ') != std::string::npos;
    };
    const auto has_both = [&](const std::string& row) {
      return parts(row) && trimmed(row).find(' ') != std::string::npos;
    };
    const bool mixes_blanks = mark == '\t' && std::any_of(rows.begin(), rows.end(), has_spaces_only) &&
                              std::none_of(rows.begin(), rows.end(), has_both);
    return mixes_blanks || std::all_of(rows.begin(), rows.end(), is_spaced) ? ' ' : mark;
  }
  return ' ';
}

}  // namespace cledit::detail
