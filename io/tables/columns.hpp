// Which columns of an edge list hold the names, and which the weight.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/tables/sample.hpp"

namespace cledit::detail {

// Columns count from 0.
struct Columns {
  // A name is made of one column or of several.
  std::vector<std::size_t> u{0};
  std::vector<std::size_t> v{1};
  std::optional<std::size_t> weight{};
  std::size_t most_fields = 2;
  std::optional<std::size_t> sign{};
  // In Cytoscape's table, `u` and `v` are one column, and this may be that of the interactions.
  std::optional<std::size_t> interaction{};
  // Those that are not read and may hold signs, each with its heading or its number from 1.
  std::vector<std::pair<std::size_t, std::string>> unread{};
  bool has_unnamed_values = false;  // These two are as in a Listing.
  IdsOfPairs ids = IdsOfPairs::kOfOneSet;
};

// A table whose titles and header are known.
struct Table {
  const Text& text;
  const std::optional<SampleRow>& header;
  SampleRows body;
  std::size_t width;
};

// By the options, else by the header, else by what the columns hold.
Columns find_columns(const Table& table, const ReadOptions& options, Notes& notes);

// The columns that `choice` names: a heading, a number from 1, or several of these joined by +.
std::optional<std::vector<std::size_t>> find_columns(std::span<const std::string> headings,
                                                     const std::string& choice);

// The parts of a name are joined by a colon, and a colon inside a part is escaped, so that no two names meet.
void append_part_of_name(std::string& name, std::string_view part);

bool names_both_ends(std::span<const std::string> headings);
// Also of a value.
bool has_known_heading(std::span<const std::string> headings);
// A matrix of two or three rows is also an edge list, and is read as a matrix only if it is symmetric and has
// one value all along its diagonal. Either sign alone leaves a doubt, and so does a name such as 0.5.
bool may_be_small_matrix(SampleRows rows);
// Whether most fields of the column are numbers.
bool holds_numbers(SampleRows rows, std::size_t column);
// A number that is not whole, as no id is.
bool is_fraction(std::string_view field);

}  // namespace cledit::detail
