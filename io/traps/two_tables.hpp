// Signs that the two columns of a list hold the ids of two tables, so that one id stands for two records.
#pragma once

#include <functional>
#include <string>

#include "io/listing.hpp"

namespace cledit::detail {

// For pairs that are still as they were listed. `name` gives the id of a vertex.
bool seems_of_two_tables(const Listing& listing, const ReadOptions& options,
                         const std::function<std::string(Vertex)>& name);

}  // namespace cledit::detail
