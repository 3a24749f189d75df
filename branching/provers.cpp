#include "branching/provers.hpp"

#include <array>

#include "branching/bounds/disjoint/disjoint_stars.hpp"
#include "branching/bounds/stars/sparse_packing.hpp"
#include "branching/search.hpp"
#include "branching/tuning.hpp"

namespace cledit::detail {
namespace {

// The weights, the disjoint packing's copy of them, the slot index and the point.
constexpr std::size_t kSearchBytesPerCell = 24;

bool always(const Graph& /*graph*/, bool /*fractional*/) { return true; }
bool if_large(const Graph& graph, bool fractional) { return fractional && is_large(graph); }

std::optional<std::size_t> no_bytes(const Graph& /*graph*/) { return 0; }
std::optional<std::size_t> matrix_bytes(const Graph& graph) {
  if (graph.size() > kMostDenseVertices) return std::nullopt;
  return kSearchBytesPerCell * graph.size() * graph.size();
}

template <class Kind>
std::unique_ptr<Prover> start(Assignment assignment) {
  return std::make_unique<Kind>(std::move(assignment));
}

constexpr std::array kKinds{
    ProverKind{if_large, no_bytes, start<DisjointStars>},
    ProverKind{if_large, no_bytes, start<SparsePacking>},
    ProverKind{always, matrix_bytes, start<Search>, true},
};

}  // namespace

std::span<const ProverKind> prover_kinds() { return kKinds; }

bool is_large(const Graph& graph) { return graph.size() > tuning::kDirectlyDense; }

}  // namespace cledit::detail
