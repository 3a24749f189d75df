// Matrices given as N and their upper triangle: CP-Lib's, and Jena's with N lines of names in between.
#include <algorithm>
#include <ostream>

#include "io/formats/formats.hpp"
#include "io/tables/weight_reader.hpp"

namespace cledit::detail {
namespace {

std::uint64_t pairs_of(std::uint64_t size) { return size * (size - 1) / 2; }

// A line "c ..." is a comment only where no name can stand.
std::string_view next_numbers(Lines& lines) {
  std::string_view line = lines.next();
  while (is_comment(line) || line == "c" || line.starts_with("c ")) line = lines.next();
  return line;
}

std::string_view unquoted(std::string_view word) {
  return word.size() > 1 && word.starts_with('"') && word.ends_with('"') ? word.substr(1, word.size() - 2)
                                                                         : word;
}

std::size_t count_words(std::string_view line) {
  std::size_t count = 0;
  while (!take_word(line).empty()) ++count;
  return count;
}

std::size_t count_words(Lines lines) {
  std::size_t count = 0;
  for (std::string_view line; !(line = next_numbers(lines)).empty();) count += count_words(line);
  return count;
}

bool holds_only_numbers(std::string_view line) {
  for (std::string_view word; !(word = take_word(line)).empty();) {
    if (!is_number(unquoted(word))) return false;
  }
  return true;
}

// Whether all lines have two words, or all three.
bool looks_like_edge_list(Lines lines) {
  const std::size_t width = count_words(next_numbers(lines));
  std::string_view line = next_numbers(lines);
  while (!line.empty() && count_words(line) == width) line = next_numbers(lines);
  return line.empty() && (width == 2 || width == 3);
}

// Whether what follows the first word is a count, and the lines below are that many pairs.
bool is_count_line_of_pairs(std::string_view rest, Lines lines) {
  const std::vector<std::string_view> words = words_of(rest);
  if (words.size() > 2 || !looks_like_edge_list(lines)) return false;
  std::uint64_t rows = 0;
  while (!next_numbers(lines).empty()) ++rows;
  return parse_count(words.back()) == rows || (rows % 2 == 0 && parse_count(words.back()) == rows / 2);
}

}  // namespace

TriangleGuess guess_triangle(const Text& text) {
  Lines lines(text);
  std::string_view line = next_numbers(lines);
  const std::string_view first = take_word(line);
  if (first.empty() || !std::all_of(first.begin(), first.end(), is_digit)) return {};
  const std::uint64_t size =
      std::min<std::uint64_t>(parse_count(first).value_or(kMostVertices), kMostVertices);
  if (!line.empty()) {
    const bool is_triangle = holds_only_numbers(line) && !looks_like_edge_list(Lines(text)) &&
                             !is_count_line_of_pairs(line, lines) &&
                             count_words(line) + count_words(lines) == pairs_of(size);
    return is_triangle ? TriangleGuess{InputFormat::kCpLib, true} : TriangleGuess{};
  }
  Lines past_names = lines;
  std::uint64_t names = 0;
  while (names < size && !past_names.next().empty()) ++names;
  const bool starts_with_name = !holds_only_numbers(next_numbers(lines));
  const bool fits_cp_lib = count_words(Lines(text)) == 1 + pairs_of(size);
  const bool fits_jena = size > 0 && names == size && count_words(past_names) == pairs_of(size);
  const bool is_jena = fits_cp_lib == fits_jena ? starts_with_name : fits_jena;
  return {is_jena ? InputFormat::kJena : InputFormat::kCpLib,
          fits_jena || (fits_cp_lib && !starts_with_name)};
}

Listing read_triangle(const Text& text, bool has_names, const ReadOptions& options, Notes& notes) {
  Lines lines(text);
  std::string_view line = next_numbers(lines);
  const Vertex size = declared_size(take_word(line), lines);
  const std::string promise = "a matrix of " + std::to_string(size) + " vertices has ";
  Listing listing{has_names ? Names() : Names::numbered(size), {}};
  listing.has_free_zeros = true;
  if (has_names && !line.empty()) lines.fail("expected only the number of vertices");
  for (Vertex v = 0; has_names && v < size; ++v) {
    const std::string_view name = lines.next();
    if (name.empty()) lines.fail(promise + "as many names, but the file ends after " + std::to_string(v));
    if (listing.names.add(name) != v) lines.fail("the name " + shown(name) + " is given twice");
  }

  WeightReader weights(text, options);
  const auto next_word = [&] {
    if (line.empty()) line = next_numbers(lines);
    return take_word(line);
  };
  listing.pairs.reserve(std::min<std::uint64_t>(pairs_of(size), text.content.size() / 2));
  std::size_t count = 0;
  for (Vertex u = 0; u < size; ++u) {
    for (Vertex v = u + 1; v < size; ++v, ++count) {
      const std::string_view word = next_word();
      if (word.empty())
        lines.fail(promise + counted(pairs_of(size), "weight") + ", but the file ends after " +
                   std::to_string(count));
      weights.list(listing, {u, v}, unquoted(word), lines.number());
    }
  }
  if (!next_word().empty())
    lines.fail(promise + counted(count, "weight") +
               ", but there are more; if it is no such matrix, say so with --format");
  weights.finish(notes);
  return listing;
}

void write_triangle(std::ostream& out, const Instance& instance) {
  const Graph& graph = *instance.graph;
  out << graph.size() << '\n';
  for (Vertex u = 0; u < graph.size(); ++u) {
    for (Vertex v = u + 1; v < graph.size(); ++v)
      out << instance.value(graph.weight(u, v)).text() << (v + 1 < graph.size() ? ' ' : '\n');
  }
}

}  // namespace cledit::detail
