#include "io/formats/phylip.hpp"

#include <algorithm>
#include <array>
#include <string_view>
#include <vector>

#include "io/tables/sample.hpp"
#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

// Which cells the row of a vertex holds.
struct PhylipShape {
  bool has_lower;
  bool has_diagonal;
  bool has_upper;

  Vertex first(Vertex u) const { return has_lower ? 0 : has_diagonal ? u : u + 1; }
  Vertex end(Vertex u, Vertex size) const { return has_upper ? size : has_diagonal ? u + 1 : u; }
};

constexpr std::array<PhylipShape, 5> kShapes{{{true, true, true},
                                              {true, true, false},
                                              {false, true, true},
                                              {true, false, false},
                                              {false, false, true}}};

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
    const std::string_view name = take_name(line, shape.end(u, size) - shape.first(u));
    visit_row(u, name, lines);
    for (Vertex v = shape.first(u); v < shape.end(u, size); ++v) {
      const bool goes_on = line.empty();
      if (goes_on) line = lines.next();
      const std::string_view word = take_word(line);
      if (word.empty() || (goes_on && !is_cell(word)))
        lines.fail("the row " + shown(name) + " has too few values");
      visit_cell(Pair{u, v}, word, lines);
    }
    if (!line.empty()) lines.fail("the row " + shown(name) + " has too many values");
  }
  if (!lines.next_past_comments().empty())
    lines.fail("there are more than the " + counted(size, "row") + " declared");
}

// The shape that fits, or else the one that fits longest, whose error then points to the fault.
const PhylipShape& best_shape(const Text& text, bool& fits) {
  const PhylipShape* best = kShapes.data();
  std::size_t most_rows = 0;
  for (const PhylipShape& shape : kShapes) {
    std::size_t rows = 0;
    try {
      walk(
          text, shape, [&](Vertex, std::string_view, const Lines&) { ++rows; },
          [](Pair, std::string_view, const Lines&) {});
      fits = true;
      return shape;
    } catch (const FileError&) {
      if (rows > most_rows) best = &shape;
      most_rows = std::max(most_rows, rows);
    }
  }
  fits = false;
  return *best;
}

}  // namespace

bool is_phylip(const Text& text) {
  Lines lines(text);
  if (parse_count(lines.next_past_comments()).value_or(0) < 2) return false;
  bool fits = false;
  best_shape(text, fits);
  const auto is_row = [](std::string_view line) {
    const std::vector<std::string_view> words = words_of(line);
    return words.size() > 1 && is_word(words[0]) && is_number(words[1]) && is_number(words.back());
  };
  lines.next();
  return fits || (is_row(lines.next()) && is_row(lines.next()));
}

Listing read_phylip(const Text& text, const ReadOptions& options, Notes& notes) {
  Listing listing{{}, {}, true, false, "this is a PHYLIP file"};
  WeightReader weights(text, options);
  bool fits = false;
  const auto add_name = [&](Vertex u, std::string_view name, const Lines& lines) {
    if (listing.names.add(name) != u) lines.fail("the name " + shown(name) + " is given twice");
  };
  walk(text, best_shape(text, fits), add_name, [&](Pair pair, std::string_view word, const Lines& lines) {
    if (pair.u != pair.v) weights.list(listing, pair, word, lines.number());
  });
  weights.finish(notes);
  return listing;
}

}  // namespace cledit::detail
