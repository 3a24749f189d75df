// NetworkX's edge lists, whose rows end in a Python dictionary:  a b {'weight': 2}
#pragma once

#include "io/listing.hpp"

namespace cledit::detail {

bool is_networkx(const Text& text);

Listing read_networkx(const Text& text, const ReadOptions& options, Notes& notes);

}  // namespace cledit::detail
