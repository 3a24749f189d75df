// A kernel as its users keep it: a smaller instance, and the way back.
#pragma once

#include <vector>

#include "kernel/instance/instance.hpp"
#include "kernel/lifting.hpp"

namespace cledit::detail {

// opt(input) = offset + opt(reduced).
struct Kernelization {
  Instance reduced;
  Decimal offset;
  Vertex input_size = 0;
  std::uint64_t input_fingerprint = 0;
  std::vector<Vertex> names;  // The input vertex behind each reduced one.
  Lifting lifting;
};

}  // namespace cledit::detail
