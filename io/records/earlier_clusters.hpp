// Reads a clustering, as cledit or another tool has written it.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/records/text_table.hpp"
#include "io/tables/rows.hpp"

namespace cledit::detail {

struct EarlierClusters {
  std::vector<std::size_t> labels;  // For each vertex an index of `ids`, or SIZE_MAX if it is not listed.
  std::vector<std::string> ids;     // Empty for a vertex that was left alone as noise.
};

struct StartOptions {
  bool comments = true;
  std::optional<std::string> vertex_column{};
  bool has_stated_order = false;  // The user knows which vertex is the n-th.
};

// The column that is most surely headed as the clusters, if the row is such a header.
std::optional<std::size_t> column_of_clusters(const TextTable& table, std::size_t row, const Names& names);

// Throws FileError.
EarlierClusters read_earlier_clusters(const Text& text, const Names& names, const StartOptions& options,
                                      Notes& notes);
// Of a data frame.
EarlierClusters read_earlier_clusters(const TextTable& table, const Names& names, const StartOptions& options,
                                      Notes& notes);

// The rest of the CSV of a solution, after its header. It needs each vertex, and no other.
Clustering read_solution_rows(const Text& text, Rows& rows, const Names& names);
std::optional<Vertex> find_as_read(const Names& names, std::string_view name);

// For each cluster the id of its `earlier` one, or one that is not among `ids`.
std::vector<std::string> inherited_ids(std::span<const std::size_t> earlier,
                                       std::span<const std::string> ids);

}  // namespace cledit::detail
