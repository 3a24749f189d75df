// PHYLIP matrices: N, then for each vertex its name and its row, whole or as far as one triangle goes.
// A row may run over several lines.
#include <algorithm>
#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "io/formats/formats.hpp"
#include "io/tables/sample.hpp"
#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

// Which cells the row of a vertex holds.
struct PhylipShape {
  bool has_lower;
  bool has_diagonal;
  bool has_upper;
  bool is_strict = false;  // A name is the first ten characters of its row.

  Vertex first(Vertex u) const { return has_lower ? 0 : has_diagonal ? u : u + 1; }
  Vertex end(Vertex u, Vertex size) const { return has_upper ? size : has_diagonal ? u + 1 : u; }
};

constexpr std::array<PhylipShape, 5> kShapes{{{true, true, true},
                                              {true, true, false},
                                              {false, true, true},
                                              {true, false, false},
                                              {false, false, true}}};

constexpr std::size_t kStrictName = 10;

std::string_view take_strict_name(std::string_view& line) {
  const std::string_view name = line.substr(0, kStrictName);
  line.remove_prefix(name.size());
  return trimmed(name);
}

// A name ends at a tab. Without one it may hold spaces, and a whole number before decimals, as in "seq 2
// 0.5".
std::string_view take_name(std::string_view& line, std::size_t cells) {
  std::size_t length = line.find('\t');
  if (length == std::string_view::npos) {
    const std::vector<std::string_view> words = words_of(line);
    std::size_t count = 1;
    while (count < words.size() && !is_cell(words[count])) ++count;
    if (words.size() - count == cells + 1 && parse_count(words[count]) &&
        (cells == 0 || !parse_count(words.back())))
      ++count;
    length = static_cast<std::size_t>(words[count - 1].end() - line.begin());
  }
  const std::string_view name = trimmed(line.substr(0, length));
  line.remove_prefix(length);
  return name;
}

// Visits (u, name, lines) for each row, and (pair, word, lines) for each cell.
template <class VisitRow, class VisitCell>
void walk(const Text& text, const PhylipShape& shape, VisitRow visit_row, VisitCell visit_cell) {
  Lines lines(text);
  const Vertex size = declared_size(lines.next_past_comments(), lines);
  for (Vertex u = 0; u < size; ++u) {
    std::string_view line = lines.next();
    if (line.empty()) lines.fail("the file ends after " + std::to_string(u) + " of " + counted(size, "row"));
    const std::string_view name =
        shape.is_strict ? take_strict_name(line) : take_name(line, shape.end(u, size) - shape.first(u));
    visit_row(u, name, lines);
    for (Vertex v = shape.first(u); v < shape.end(u, size); ++v) {
      const bool goes_on = line.empty();
      if (goes_on) line = lines.next();
      const std::string_view word = take_word(line);
      if (word.empty() || ((goes_on || shape.is_strict) && !is_cell(word)))
        lines.fail("the row " + shown(name) + " has too few values");
      visit_cell(Pair{u, v}, word, lines);
    }
    if (!line.empty()) lines.fail("the row " + shown(name) + " has too many values");
  }
  if (!lines.next_past_comments().empty())
    lines.fail("there are more than the " + counted(size, "row") + " declared");
}

struct Fit {
  PhylipShape shape;
  bool is_whole = false;
  bool has_even_diagonal = true;
  std::size_t rows = 0;
};

Fit fit_of(const Text& text, const PhylipShape& shape) {
  Fit fit{shape};
  std::optional<Decimal> diagonal;
  const auto look = [&](Pair pair, std::string_view word, const Lines&) {
    if (pair.u != pair.v) return;
    if (pair.u == 0) diagonal = Decimal::parse(word);
    fit.has_even_diagonal = fit.has_even_diagonal && Decimal::parse(word) == diagonal;
  };
  try {
    walk(
        text, shape, [&](Vertex, std::string_view, const Lines&) { ++fit.rows; }, look);
    fit.is_whole = true;
  } catch (const FileError&) {
    fit.has_even_diagonal = false;
  }
  return fit;
}

// The end of a name can pass for a value, but not for an even diagonal. If no shape fits, the error of the
// one that fits longest points to the fault.
Fit best_fit(const Text& text) {
  std::optional<Fit> best;
  for (const bool is_strict : {false, true}) {
    for (PhylipShape shape : kShapes) {
      shape.is_strict = is_strict;
      const Fit fit = fit_of(text, shape);
      if (fit.has_even_diagonal) return fit;
      if (!best || std::pair(fit.is_whole, fit.rows) > std::pair(best->is_whole, best->rows)) best = fit;
    }
  }
  return best.value_or(Fit{});
}

}  // namespace

bool is_phylip(const Text& text) {
  Lines lines(text);
  if (parse_count(lines.next_past_comments()).value_or(0) < 2) return false;
  const auto is_row = [](std::string_view line) {
    const std::vector<std::string_view> words = words_of(line);
    return words.size() > 1 && is_word(words[0]) && is_number(words[1]) && is_number(words.back());
  };
  lines.next();
  return best_fit(text).is_whole || (is_row(lines.next()) && is_row(lines.next()));
}

Listing read_phylip(const Text& text, const ReadOptions& options, Notes& notes) {
  Listing listing{{}, {}, true, false, "this is a PHYLIP file"};
  WeightReader weights(text, options);
  std::size_t undefined = 0;
  const auto add_name = [&](Vertex u, std::string_view name, const Lines& lines) {
    if (listing.names.add(name) != u) lines.fail("the name " + shown(name) + " is given twice");
  };
  walk(text, best_fit(text).shape, add_name, [&](Pair pair, std::string_view word, const Lines& lines) {
    if (pair.u == pair.v) return;
    // PHYLIP's programs write -1 where they can compute no distance.
    const bool is_undefined =
        options.values == Values::kDistance && word.starts_with('-') && Decimal::parse(word) == -kOne;
    undefined += is_undefined ? 1U : 0U;
    if (!is_undefined || options.empty_weight)
      weights.list(listing, pair, is_undefined ? "" : word, lines.number());
  });
  if (undefined > 0 && !options.empty_weight && !options.skip_empty_weights)
    notes.warn(
        "pairs of distance -1 were read as having none, and are unlisted; --empty-weight W gives them one");
  weights.finish(notes);
  return listing;
}

}  // namespace cledit::detail
