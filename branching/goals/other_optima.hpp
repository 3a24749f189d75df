// All optimal clusterings of one component.
#pragma once

#include <functional>
#include <span>

#include "branching/tree/search.hpp"

namespace cledit::detail {

// Visits each optimal clustering but the incumbent's, which is one, until `visit` returns false. Only those
// count whose clusters are connected by `links`, and every edge of the graph is a link.
Searched visit_other_optima(const Assignment& assignment, Form form, std::span<const Pair> links,
                            const std::function<bool(const Clustering&)>& visit);

}  // namespace cledit::detail
