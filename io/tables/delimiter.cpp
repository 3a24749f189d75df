#include "io/tables/delimiter.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

constexpr std::size_t kRowsForDelimiter = 200;
constexpr std::size_t kSampleBytes = std::size_t{1} << 20;

// The length of the quoted field that `text` starts with, up to its closing quote. A bare quote has 0.
std::size_t quoted_length(std::string_view text) {
  const std::size_t close = text.find('"', 1);
  if (close == std::string_view::npos) return 0;
  const std::string_view after = text.substr(close + 1, 1);
  return after.empty() || after.find_first_of(" \t,;|\"\n") == 0 ? close : 0;
}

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
          (row.empty() || std::string_view(" \t,;|\"").find(row.back()) != std::string_view::npos);
      if (opens && !skipped) text.remove_prefix(quoted_length(text));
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

// Whether the mark stands between two fields that are not empty.
bool is_parted(std::string_view row, char mark) {
  const std::size_t last = row.find_last_not_of(std::string{mark, ' '});
  return last != std::string_view::npos && row.find(mark, row.find_first_not_of(" \t")) < last;
}

// The mark that parts most rows, or a space.
char parting_mark(std::vector<std::string> rows) {
  if (mixes_tabs_and_spaces(rows)) return ' ';
  // Titles come first, and may hold anything.
  rows.erase(rows.begin(), rows.begin() + std::min<std::ptrdiff_t>(std::ssize(rows) / 2, 3));
  for (const char mark : {'\t', ';', ','}) {
    const auto parts = [mark](std::string_view row) { return is_parted(row, mark); };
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

// Whether some rows are parted by the mark, and about half or more end in it, since their last cells are
// empty.
bool precedes_empty_cells(const std::vector<std::string>& rows, char mark) {
  const auto is_full = [&](const std::string& row) { return is_parted(row, mark); };
  const auto has_empty_end = [&](const std::string& row) {
    return !is_full(row) && row[row.find_last_not_of(' ')] == mark;
  };
  const auto differ = [](const std::string& a, const std::string& b) {
    return words_of(a).size() != words_of(b).size();
  };
  // A tab after a row of words is only a trailing blank.
  return std::ranges::any_of(rows, is_full) &&
         2 * std::ranges::count_if(rows, has_empty_end) >= std::ssize(rows) - 1 &&
         std::ranges::any_of(rows, has_empty_end) &&
         (mark != '\t' || std::ranges::adjacent_find(rows, differ) != rows.end());
}

// Names such as sp|P04637|P53 and TP53|7157 hold bars too. So bars part the fields only if each row has as
// many, and some row makes no sense under the `other` delimiter: it is one field, has a lone bar, or ends in
// a bar and a fraction.
bool is_parted_by_bars(const std::vector<std::string>& rows, char other) {
  const auto bars_in = [](const std::string& row) { return std::ranges::count(row, '|'); };
  const auto has_as_many = [&](const std::string& row) { return bars_in(row) == bars_in(rows[0]); };
  if (other == '\t' || rows.empty() || bars_in(rows[0]) == 0 || !std::ranges::all_of(rows, has_as_many))
    return false;
  return std::ranges::any_of(rows, [&](std::string_view row) {
    const bool is_whole =
        other == ' ' ? words_of(row).size() == 1 : row.find(other) == std::string_view::npos;
    const std::size_t last_bar = row.rfind('|');
    const std::string_view end = trimmed(row.substr(last_bar + 1));
    // In a|1,b|2,5 the last comma is no decimal mark.
    const bool is_fraction = is_number(end) && end.find_first_of(".,") != std::string_view::npos &&
                             (end.find(other) == std::string_view::npos || row.find(other) > last_bar);
    const bool has_lone_bar = other == ' ' && trimmed(row).find(" | ") != std::string_view::npos;
    return is_whole || has_lone_bar || (is_fraction && bars_in(rows[0]) > 1);
  });
}

}  // namespace

char detect_delimiter(std::string_view text, bool comments) {
  const std::vector<std::string> rows = skeletons(text, comments);
  const char parting = parting_mark(rows);
  if (is_parted_by_bars(rows, parting)) return '|';
  for (const char mark : {'\t', ';', ','}) {
    if (parting == ' ' && precedes_empty_cells(rows, mark)) return mark;
  }
  return parting;
}

}  // namespace cledit::detail
