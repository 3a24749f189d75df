// What the heading of a column or the name of an attribute says of its content.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/listing.hpp"

namespace cledit::detail {

enum class Heading {
  kUnknown,
  kWeight,      // Surely the weight: "weight", "score".
  kSimilarity,  // A weight unless another is surer: "match_probability", "identity".
  kDistance,
  kEValue,
  kRowId,
  kNoWeight,  // A number of another kind, such as a time.
};

Heading kind_of_heading(std::string_view heading);

// Whether it is that of a column of names or ids, such as "rec_id". One that only counts rows is not.
bool heads_names(std::string_view heading);
// How surely it is that of a column of clusters: 0 for no sign of that, up to 3 for "cluster_id".
int heads_clusters(std::string_view heading);

// Whether the headings are those of the first and the second end of a pair, such as "source" and "target".
bool are_known_ends(std::string_view first, std::string_view second);

// What is left of two headings that differ only in a mark of the side: "gene" for gene1 and gene2, or for
// left_gene and right_gene.
std::optional<std::string> common_stem(std::string_view first, std::string_view second);

// What the headings of two columns of names say of their ids.
IdsOfPairs ids_by_headings(std::string_view first, std::string_view second);

// Fails at `line` if the heading says that small values mean close, and the options do not say what to do.
void require_meaning(std::string_view heading, const ReadOptions& options, const Text& text,
                     std::size_t line);

}  // namespace cledit::detail
