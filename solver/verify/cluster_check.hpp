// Adds up what a clustering costs, in time linear in the listed pairs.
#pragma once

#include <functional>
#include <string>

#include "kernel/instance/instance.hpp"
#include "solver/verify/exact.hpp"

namespace cledit::detail::verify {

using Namer = std::function<std::string(Vertex)>;

// Returns the cost, or throws Rejection if the clustering breaks an infinite weight or a constraint.
Weight check_clustering(const Instance& instance, const Clustering& labels, const Namer& name);

}  // namespace cledit::detail::verify
