#include "branching/provers.hpp"

#include <array>

#include "branching/bounds/disjoint/disjoint_stars.hpp"
#include "branching/bounds/large/large_conflicts.hpp"
#include "branching/bounds/prices/price_prover.hpp"
#include "branching/bounds/stars/dense_separator.hpp"
#include "branching/bounds/stars/sparse_packing.hpp"
#include "branching/tree/search.hpp"
#include "branching/tuning.hpp"

namespace cledit::detail {
namespace {

// The lists, and the copy that a change makes.
constexpr std::size_t kSearchBytesPerArc = 64;
// The weights, the disjoint packing's copy of them, the slot index and the point.
constexpr std::size_t kSearchBytesPerCell = 24;

bool always(const Graph& /*graph*/, bool /*fractional*/) { return true; }
bool if_fractional(const Graph& /*graph*/, bool fractional) { return fractional; }
bool if_priced(const Graph& graph, bool fractional) {
  return fractional && graph.size() >= tuning::kLeastPricedGraph &&
         static_cast<double>(graph.arc_count()) < tuning::kPricedDegree * graph.size();
}
bool if_large(const Graph& graph, bool fractional) { return fractional && is_large(graph); }
bool if_matrix(const Graph& graph, bool fractional) { return best_form(graph, fractional) == Form::kMatrix; }

std::optional<std::size_t> no_bytes(const Graph& /*graph*/) { return 0; }
std::optional<std::size_t> price_bytes(const Graph& graph) {
  return suits_prices(graph) ? no_bytes(graph) : std::nullopt;
}
std::optional<std::size_t> matrix_bytes(const Graph& graph) {
  if (graph.size() > kMostDenseVertices) return std::nullopt;
  return kSearchBytesPerCell * graph.size() * graph.size();
}

std::optional<std::size_t> list_bytes(const Graph& graph) { return kSearchBytesPerArc * graph.arc_count(); }

template <Form kForm>
std::unique_ptr<Prover> start_search(Assignment assignment) {
  return std::make_unique<Search>(std::move(assignment), kForm);
}

template <class Kind>
std::unique_ptr<Prover> start(Assignment assignment) {
  return std::make_unique<Kind>(std::move(assignment));
}

constexpr std::array kKinds{
    ProverKind{if_large, no_bytes, start<DisjointStars>},
    ProverKind{if_priced, price_bytes, start<PriceProver>},
    ProverKind{if_fractional, no_bytes, start<LargePacking>},
    ProverKind{if_large, no_bytes, start<SparsePacking>},
    ProverKind{if_matrix, matrix_bytes, start_search<Form::kMatrix>, true},
    ProverKind{always, list_bytes, start_search<Form::kLists>, true},
};

}  // namespace

std::span<const ProverKind> prover_kinds() { return kKinds; }

bool fits_as_matrix(const Graph& graph, std::size_t memory) {
  return matrix_bytes(graph).value_or(SIZE_MAX) <= memory / 2;
}

bool is_large(const Graph& graph) { return graph.size() > tuning::kDirectlyDense && graph.missing() != 0; }

}  // namespace cledit::detail
