// The table of techniques. A technique is whatever spends work to narrow the gap or to shrink the graph. Each
// has a name, a switch (tuning.hpp) and an account (ledger.hpp).
#pragma once

#include <array>
#include <string_view>

// Each line has an identifier, a name and a description.
//   STEP       is called by name from the code that uses it. So is ALWAYS, which cannot be switched off.
//   SUBSOLVER  works on a component (branching/subsolver.hpp). The line ends with its role, and with the
//              function that starts it.
// clang-format off
#define CLEDIT_TECHNIQUES(STEP, ALWAYS, SUBSOLVER) \
  STEP(kFarPairs, "far-pairs", "lists far pairs, and those of groups, only once they matter") \
  STEP(kEdgeCut, "edge-cut", "the kernel rule, on the input and at each node") \
  STEP(kIsolation, "isolation", "cuts off clusters that a packing proves") \
  STEP(kTwins, "twins", "merges vertices with equal rows") \
  STEP(kDominance, "dominance", "decides pairs that outweigh the rest of a row") \
  STEP(kGreedyContraction, "greedy-contraction", "solutions from scratch, where unlisted pairs are free") \
  STEP(kDescent, "descent", "the first solution, by improving moves") \
  SUBSOLVER(kDisjointStars, "disjoint-stars", "a first bound for a large graph", kPacking, start_disjoint_stars) \
  SUBSOLVER(kMultilevel, "multilevel", "moves ever larger groups of vertices", kHeuristic, start_multilevel) \
  SUBSOLVER(kAnnealing, "annealing", "simulated annealing, crossed with the best solution", kHeuristic, start_local_search) \
  SUBSOLVER(kWindows, "windows", "solves patches of the solution exactly", kHeuristic, start_windows) \
  SUBSOLVER(kPopulation, "population", "anneals a population on a dense graph", kHeuristic, start_population) \
  SUBSOLVER(kRins, "rins", "searches where the fractional solution differs from the best solution", kHeuristic, start_rins) \
  SUBSOLVER(kChains, "chains", "ejection chains over the sets that the prices know", kHeuristic, start_chains) \
  STEP(kRounding, "rounding", "rounds the fractional solution of a bound") \
  SUBSOLVER(kPrices, "prices", "column generation over clusters", kBound, start_prices) \
  STEP(kTolls, "tolls", "subset-row inequalities for the prices") \
  STEP(kCore, "core", "a packing in place of pricing, in the densest part of a graph") \
  SUBSOLVER(kLargeConflicts, "large-conflicts", "2-partition inequalities that are read off the weights", kPacking, start_large_packing) \
  SUBSOLVER(kSparseStars, "sparse-stars", "star inequalities, found greedily in a large graph", kPacking, start_sparse_packing) \
  STEP(kDisjointPacking, "disjoint-packing", "conflicts that share no weight, at each node") \
  STEP(kPacking, "packing", "dual ascent on the conflicts found, at each node") \
  STEP(kStars, "stars", "stars and short general conflicts, found by tabu search") \
  STEP(kCycles, "cycles", "cycle inequalities") \
  STEP(kRooms, "rooms", "under a limit on size, a row for the partners of each vertex") \
  STEP(kDetours, "detours", "cycles that an edge closes") \
  STEP(kScreening, "screening", "leaves the pairs that are far from used up out of a packing on lists") \
  STEP(kSemidefinite, "semidefinite", "low-rank semidefinite vectors in the ascent") \
  STEP(kReducedCost, "reduced-cost", "fixes pairs by their reduced weights") \
  STEP(kRegions, "regions", "solves the places where the gap lies, one by one") \
  STEP(kPieces, "pieces", "solves the components and blocks of a node apart") \
  STEP(kBestFirst, "best-first", "in a long search, also works on the open node of least bound") \
  ALWAYS(kBranching, "branching", "the search tree") \
  ALWAYS(kRanks, "ranks", "whatever other ranks or an earlier run have done")
// clang-format on

namespace cledit::detail {

#define CLEDIT_IDENTIFIER(id, ...) id,
enum class Technique : unsigned char {
  CLEDIT_TECHNIQUES(CLEDIT_IDENTIFIER, CLEDIT_IDENTIFIER, CLEDIT_IDENTIFIER)
};

struct TechniqueRow {
  std::string_view name;
  std::string_view description;
  bool has_switch;
};

#define CLEDIT_ROW(id, name, description, ...) TechniqueRow{name, description, true},
#define CLEDIT_FIXED_ROW(id, name, description) TechniqueRow{name, description, false},
inline constexpr std::array kTechniques{CLEDIT_TECHNIQUES(CLEDIT_ROW, CLEDIT_FIXED_ROW, CLEDIT_ROW)};

constexpr std::size_t index_of(Technique technique) { return static_cast<std::size_t>(technique); }
constexpr std::string_view name_of(Technique technique) { return kTechniques[index_of(technique)].name; }

}  // namespace cledit::detail
