// Kernels: the offset, "c" lines for lifting, and the reduced graph (docs/kernel.md).
#pragma once

#include <array>
#include <iosfwd>

#include "io/text/text.hpp"
#include "kernel/kernelization.hpp"

namespace cledit::detail {

inline constexpr Vertex kLargestWeightedKernel = 20'000;

// As a PACE graph or as a matrix.
void write_kernel(std::ostream& out, const Kernelization& kernel, bool unweighted);
// Refuses a kernel of another instance than `input`.
Kernelization read_kernel(const Text& text, const Instance& input);
// The graph, the kernel and the solution of the PACE lifting input.
std::array<Text, 3> split_lifting_input(const Text& text);

}  // namespace cledit::detail
