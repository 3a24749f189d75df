// Cytoscape's simple interaction format: a name, a kind of relation, and its partners.
#pragma once

#include "io/listing.hpp"
#include "io/tables/rows.hpp"

namespace cledit::detail {

bool is_sif(const std::vector<SampleRow>& sample);
// Every relation is an edge of weight 1.
Listing read_sif(const Text& text, const ReadOptions& options);

}  // namespace cledit::detail
