// GraphML.
#pragma once

#include "io/listing.hpp"
#include "io/results/solved.hpp"

namespace cledit::detail {

bool is_graphml(const Text& text);
// Weights come from the edge attribute "weight", or from the one that options.columns names.
Listing read_graphml(const Text& text, const ReadOptions& options, Notes& notes);
// The cluster graph, with the cluster of each node, and whether each edge was inserted.
void write_graphml(std::ostream& out, const Solved& solved);

}  // namespace cledit::detail
