// Cytoscape's table of edges, which names both ends in one cell: "A (interaction) B".
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "io/tables/sample.hpp"

namespace cledit::detail {

// The column of such names, if the table has one.
std::optional<std::size_t> column_of_edge_names(std::span<const std::string> headings, SampleRows body);

// Whether Cytoscape gives each table a column of this heading, which thus holds no weights.
bool is_cytoscapes_own(std::string_view heading);

// Nothing unless there is just one way to part the name. The `interaction` of the row helps with that, and
// may be empty.
std::optional<std::pair<std::string_view, std::string_view>> ends_of_edge(std::string_view name,
                                                                          std::string_view interaction);

// The cause of the error where ends_of_edge() gives nothing.
std::string fault_of_edge_name(std::string_view name);

}  // namespace cledit::detail
