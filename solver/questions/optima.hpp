// All optimal clusterings of an instance, as combinations of those of its components.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <functional>

#include "kernel/instance/instance.hpp"
#include "solver/settings.hpp"

namespace cledit::detail {

struct Listed {
  std::uint64_t count = 0;
  boost::multiprecision::cpp_int known = 1;  // The product over the components.
  bool knows_all = true;
  Clustering always_together;  // In all that are known.
};

// Visits `optimum`, whose clusters are connected, and then other such optima, `most` in all. Each is visited
// as soon as it is known.
Listed list_optima(const Instance& instance, const Clustering& optimum, std::uint64_t most,
                   const SolveSettings& settings, const std::function<void(const Clustering&)>& visit);

}  // namespace cledit::detail
