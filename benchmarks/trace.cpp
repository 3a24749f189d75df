// Solves like cledit, and prints the seconds, the cost and the bound whenever there is progress.
#include <iostream>

#include "solver/cli/inputs.hpp"
#include "solver/cli/outputs.hpp"
#include "solver/cli/parsing.hpp"

int main(int argc, char** argv) {
  using namespace cledit;
  try {
    const detail::cli::Arguments arguments = detail::cli::parse_arguments({argv + 1, argv + argc});
    const detail::cli::Outputs clock(arguments);
    detail::Notes notes;
    const detail::cli::Input input = detail::cli::load_input(arguments, notes);
    const auto print = [&](const Number& cost, const Number& bound) {
      std::cout << clock.seconds() << ' ' << cost << ' ' << bound << '\n';
    };
    Options options = arguments.solving;
    options.progress = [&](const Progress& progress) { print(progress.cost, progress.lower_bound); };
    const Solution solution = solve(input.problem, options);
    print(solution.cost(), solution.lower_bound());
    return std::cout.flush() ? 0 : 2;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
