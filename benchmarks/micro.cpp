// The parts of the solver over growing sizes. Each family fits its time to the size given as its complexity.
#include <benchmark/benchmark.h>

#include "benchmarks/planted.hpp"
#include "branching/bounds/disjoint/disjoint_packing.hpp"
#include "branching/incumbent/annealer.hpp"
#include "branching/nodes/conflict_triples.hpp"
#include "branching/nodes/forms.hpp"
#include "kernel/kernel_rule.hpp"

namespace cledit::detail {
namespace {

using benchmark::State;

Vertex size_of(const State& state) { return static_cast<Vertex>(state.range(0)); }

void measure_kernel(State& state, const Planting& planting) {
  const auto graph = std::make_shared<const Graph>(planted_graph(planting));
  while (state.KeepRunning()) {
    Reduction reduction(graph);
    reduce_to_kernel(reduction, {StandIn::Form::kClique});
    state.counters["left"] = reduction.graph().size();
  }
  state.counters["edges"] = static_cast<double>(graph->edge_count());
  state.SetComplexityN(static_cast<std::int64_t>(graph->edge_count()));
}

void kernel_sparse(State& state) { measure_kernel(state, {size_of(state), 10, 0.02}); }
void kernel_hubs(State& state) { measure_kernel(state, {size_of(state), 10, 0.02, 3}); }
// Eight clusters, with about as much noise as the rule still sees through.
void kernel_dense(State& state) {
  measure_kernel(state, {size_of(state), size_of(state) / 8, 3.0 / size_of(state)});
}

// Noise at which the search has real work.
Graph noisy_graph(State& state) {
  state.SetComplexityN(size_of(state));
  return planted_graph({size_of(state), size_of(state) / 8, 0.4});
}

void count_triples(State& state) {
  const DenseGraph graph(noisy_graph(state));
  while (state.KeepRunning()) benchmark::DoNotOptimize(count_conflict_triples(graph));
}

void pack_disjoint(State& state) {
  const DenseGraph graph(noisy_graph(state));
  Meter meter;
  DisjointPacking packing;
  while (state.KeepRunning()) state.counters["bound"] = static_cast<double>(packing.pack(graph, meter).bound);
}

// Twenty rounds from a cold start.
void pack_fractional(State& state) {
  const Graph graph = noisy_graph(state);
  Incumbent incumbent(graph);
  const std::unique_ptr<Node> node = make_node(Form::kMatrix, incumbent);
  while (state.KeepRunning()) {
    FractionalPacking packing = node->make_packing({}, 0);
    packing.load({}, size_of(state) * size_of(state) / 20, true, false);
    for (int round = 0; round < 20; ++round) packing.improve(kMaxTotalWeight);
    state.counters["bound"] = static_cast<double>(packing.evaluate().rounded());
  }
}

// Twenty epochs and a descent, from the singletons.
void local_search(State& state) {
  const Graph graph = planted_graph({size_of(state), 10, 0.4});
  while (state.KeepRunning()) {
    Annealer annealer(graph, 0);
    for (int epoch = 20; epoch > 0; --epoch) annealer.epoch(0.05 * epoch);
    annealer.descend({});
    state.counters["cost"] = static_cast<double>(cost_of(graph, annealer.clustering()));
  }
  state.SetComplexityN(static_cast<std::int64_t>(graph.edge_count()));
}

void register_all() {
  const auto add = [](const char* name, void (*function)(State&), int least, int most) {
    benchmark::RegisterBenchmark(name, function)
        ->RangeMultiplier(4)
        ->Range(least, most)
        ->Complexity()
        ->Unit(benchmark::kMillisecond);
  };
  add("kernel/sparse", kernel_sparse, 1 << 12, 1 << 20);
  add("kernel/hubs", kernel_hubs, 1 << 12, 1 << 20);
  add("kernel/dense", kernel_dense, 1 << 8, 1 << 13);
  add("triples", count_triples, 1 << 6, 1 << 11);
  add("packing/disjoint", pack_disjoint, 1 << 6, 1 << 11);
  add("packing/fractional", pack_fractional, 1 << 6, 1 << 10);
  add("local_search", local_search, 1 << 10, 1 << 18);
}

}  // namespace
}  // namespace cledit::detail

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  cledit::detail::register_all();
  benchmark::RunSpecifiedBenchmarks();
}
