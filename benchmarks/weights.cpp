// Prints an instance as plain numbers, for other solvers to read. The first line has the number of vertices,
// the number of decimals and the weight of unlisted pairs. Each further one has two vertices from 0, and
// their weight.
#include <iostream>

#include "solver/cli/inputs.hpp"
#include "solver/cli/parsing.hpp"

int main(int argc, char** argv) {
  using namespace cledit::detail;
  try {
    Notes notes;
    const cli::Input input = cli::load_input(cli::parse_arguments({argv + 1, argv + argc}), notes);
    const Instance& instance = input.instance();
    const Graph& graph = *instance.graph;
    std::ios::sync_with_stdio(false);
    std::cout << graph.size() << ' ' << instance.decimals << ' ' << instance.value(graph.missing()).text()
              << '\n';
    graph.for_each_pair([&](Vertex u, Vertex v, Weight weight) {
      std::cout << u << ' ' << v << ' ' << instance.value(weight).text() << '\n';
    });
    return std::cout.flush() ? 0 : 2;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
