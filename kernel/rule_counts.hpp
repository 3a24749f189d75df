// How often each reduction fired.
#pragma once

#include <cstdint>

namespace cledit::detail {

struct RuleCounts {
  std::uint64_t edge_cut = 0;
  std::uint64_t twins = 0;
  std::uint64_t dominant = 0;
  std::uint64_t regions = 0;
  std::uint64_t isolation = 0;
  std::uint64_t components = 0;
  std::uint64_t reduced_cost = 0;

  RuleCounts& operator+=(const RuleCounts& other) {
    edge_cut += other.edge_cut;
    twins += other.twins;
    dominant += other.dominant;
    regions += other.regions;
    isolation += other.isolation;
    components += other.components;
    reduced_cost += other.reduced_cost;
    return *this;
  }
};

}  // namespace cledit::detail
