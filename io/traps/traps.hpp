// Signs that input which is well formed means something else than it seems to.
#pragma once

#include <functional>
#include <string>

#include "io/listing.hpp"

namespace cledit::detail {

// Why the values look like distances, or nothing. The listing is without its self-pairs, and combined.
std::string_view distance_hint(const Listing& listing, const std::vector<ListedPair>& self_pairs,
                               const ReadOptions& options);

// For the values of a column that no heading or option calls the weights.
void doubt_times(const Text& text, const std::vector<ListedPair>& pairs, Notes& notes);

// For pairs that are still as they were listed. `name` gives the id of a vertex.
bool seems_of_two_tables(const Listing& listing, const ReadOptions& options,
                         const std::function<std::string(Vertex)>& name);

// For weights of which none is negative, so that unlisted pairs weigh -1.
void doubt_zeros(const Listing& listing, Notes& notes);
// For weighed pairs, and the weight that unlisted ones got from a threshold.
void doubt_unlisted_pairs(const Listing& listing, const Decimal& missing, const ReadOptions& options,
                          Notes& notes);

}  // namespace cledit::detail
