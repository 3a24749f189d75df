#include "branching/nodes/indecision.hpp"

#include <algorithm>
#include <cmath>

namespace cledit::detail {

Indecision::Indecision(const Ascent& ascent) : ascent_(ascent) {
  ascent.loads(loads_);
  for (std::size_t slot = 0; slot < loads_.size() && ascent.has_semidefinite(); ++slot) {
    const auto [u, v, x] = ascent.value(slot);
    ends_.resize(std::max<std::size_t>({ends_.size(), u + 1, v + 1}));
    for (const Vertex end : {u, v}) {
      ends_[end].load += loads_[slot] * x;
      ends_[end].doubt += std::abs(static_cast<double>(ascent.rows().weight(slot))) * x * (1 - x);
    }
  }
}

double Indecision::operator()(Vertex u, Vertex v) const {
  const std::size_t slot = ascent_.rows().find_slot(u, v);
  if (slot >= loads_.size()) return 0;
  const double x = std::clamp(ascent_.value(slot).x, 0.0F, 1.0F);
  const double load = 1e-3 + loads_[slot];
  if (ends_.empty()) return (1e-4 + x * (1 - x)) * load;
  const double doubt = std::sqrt(std::sqrt(ends_[u].doubt * ends_[v].doubt));
  return (1e-4 + x * std::sqrt(x * (1 - x))) * load * std::min(ends_[u].load, ends_[v].load) * doubt;
}

}  // namespace cledit::detail
