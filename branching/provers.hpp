// The kinds of prover. A new bound needs one line in the table of provers.cpp.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "branching/prover.hpp"

namespace cledit::detail {

struct ProverKind {
  // Whether it is worth running before the kinds that follow it. If not, it stands in while they lack memory.
  bool (*suits)(const Graph& graph, bool fractional);
  // What each prover of this kind needs beside its packing, or nothing if it cannot take the graph.
  std::optional<std::size_t> (*bytes)(const Graph& graph);
  std::unique_ptr<Prover> (*start)(Assignment assignment);
  bool is_search = false;  // It can split, and no other kind takes over from it.
};

// In the order in which they take over from each other. A search is the last to run.
std::span<const ProverKind> prover_kinds();

bool fits_as_matrix(const Graph& graph, std::size_t memory);

// Whether a component is so large that cheaper bounds go before the search.
bool is_large(const Graph& graph);

}  // namespace cledit::detail
