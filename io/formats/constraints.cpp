#include "io/formats/constraints.hpp"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>

#include "io/results/solution_file.hpp"

namespace cledit::detail {
namespace {

// Nothing if the field is no such word.
std::optional<bool> means_together(std::string_view field) {
  const auto is_any = [&](std::initializer_list<const char*> words) {
    return std::any_of(words.begin(), words.end(),
                       [&](const char* word) { return boost::iequals(field, word); });
  };
  if (is_any({"together", "must-link", "inf", "+inf"})) return true;
  return is_any({"apart", "cannot-link", "-inf"}) ? std::optional(false) : std::nullopt;
}

}  // namespace

void read_constraints(const Text& text, bool comments, Document& document) {
  Rows rows(text, 0, comments);
  const auto is_vertex = [&](std::string_view name) { return document.names.find(name).has_value(); };
  bool has_begun = false;
  std::size_t first_skipped = 0;
  const char* const expected = "expected two vertices and 'together' or 'apart'";
  while (rows.next()) {
    const Fields& fields = rows.fields();
    const bool word_first = fields.size() == 3 && !means_together(fields[2]);
    const std::optional<bool> together =
        fields.size() == 3 ? means_together(fields[word_first ? 0 : 2]) : std::nullopt;
    if (!together) {
      // A title or header names no vertex.
      if (has_begun || std::any_of(fields.begin(), fields.end(), is_vertex)) rows.fail(expected);
      if (first_skipped == 0) first_skipped = rows.line();
      continue;
    }
    has_begun = true;
    const std::size_t first = word_first ? 1 : 0;
    const Pair pair{known_vertex(document.names, fields[first], rows),
                    known_vertex(document.names, fields[first + 1], rows)};
    (*together ? document.instance.together : document.instance.apart).push_back(pair);
  }
  if (!has_begun && first_skipped > 0 && rows.line() > first_skipped) text.fail(first_skipped, expected);
}

}  // namespace cledit::detail
