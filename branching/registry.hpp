// The provers and improvers of the table of techniques that are switched on, in its order.
#pragma once

#include <vector>
#include "branching/incumbent/improver.hpp"
#include "branching/prover.hpp"

namespace cledit::detail {

struct NamedProver {
  Technique technique;
  ProverKind kind;
};

struct NamedImprover {
  Technique technique;
  StartImprover* start;
};

std::vector<NamedProver> provers_in_use();
std::vector<NamedImprover> improvers_in_use();

}  // namespace cledit::detail
