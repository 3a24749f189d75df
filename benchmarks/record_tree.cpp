// Searches a connected graph depth first, and prints its tree for simulate.py. A line is a node, merge side
// first: the gap at which it branched or else 0, and its seconds. Every fiftieth line also has the bytes of
// an open branch, and the seconds that it takes to pack and to unpack them.
#include <chrono>
#include <iostream>
#include <sstream>

#include "branching/incumbent/local_search.hpp"
#include "branching/tree/search.hpp"
#include "solver/cli/inputs.hpp"
#include "solver/cli/parsing.hpp"
#include "solver/schedule/state_format.hpp"

namespace cledit::detail {
namespace {

constexpr Work kLocalSearchWork = 300'000'000;
constexpr std::size_t kNodesPerSample = 50;

template <class Action>
double seconds_of(Action action) {
  const auto start = std::chrono::steady_clock::now();
  action();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void print_message(const Search& search) {
  ProofLog none;
  ComponentState state;
  state.frontier.branches = {search.sketch_branches(none).back()};
  std::stringstream message;
  Packer out(message);
  const double packing = seconds_of([&] { pack(out, state); });
  Unpacker in(message);
  const double unpacking = seconds_of([&] { unpack<ComponentState>(in, none); });
  std::cout << ' ' << message.view().size() << ' ' << packing << ' ' << unpacking;
}

void record(const Graph& graph) {
  Incumbent incumbent(graph);
  LocalSearch(incumbent, 0).advance(kLocalSearchWork, {});
  Search search({.incumbent = incumbent}, best_form(graph, true));
  double seconds = 0;
  for (std::size_t nodes = 0; !search.stalled();) {
    seconds += seconds_of([&] { search.advance(1, {}); });
    for (const Visit& visit : search.take_visits()) {
      std::cout << visit.gap << ' ' << std::exchange(seconds, 0);
      if (nodes++ % kNodesPerSample == 0 && !search.stalled()) print_message(search);
      std::cout << '\n';
    }
  }
}

}  // namespace
}  // namespace cledit::detail

int main(int argc, char** argv) try {
  using namespace cledit::detail;
  Notes notes;
  record(*cli::load_input(cli::parse_arguments({argv + 1, argv + argc}), notes).instance().graph);
  return std::cout.flush() ? 0 : 2;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
