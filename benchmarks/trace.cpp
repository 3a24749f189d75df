// Solves like cledit, and prints the seconds since reading, the cost and the bound whenever one moves. Under
// modularity those two are 1 - Q. The longest pause between two updates goes to standard error. An update
// follows each task that ends 0.1 s or more after the last, so no task was longer.
#include <algorithm>
#include <iostream>
#include <utility>

#include "solver/cli/inputs.hpp"
#include "solver/cli/parsing.hpp"

int main(int argc, char** argv) {
  using namespace cledit;
  try {
    const detail::cli::Arguments arguments = detail::cli::parse_arguments({argv + 1, argv + argc});
    detail::Notes notes;
    const detail::cli::Input input = detail::cli::load_input(arguments, notes);
    Options options = arguments.solving;
    std::cout.precision(12);
    double last = 0;
    double pause = 0;
    options.watch = [&](const Update& now) {
      pause = std::max(pause, now.seconds - std::exchange(last, now.seconds));
      if (now.technique.empty() || now.cost == Number::infinity()) return;
      std::cout << now.seconds << ' ' << (now.modularity ? 1 - now.modularity->first : now.cost.to_double())
                << ' ' << (now.modularity ? 1 - now.modularity->second : now.lower_bound.to_double()) << '\n';
    };
    solve(input.problem, options);
    std::cerr << "longest pause " << pause << " s\n";
    return std::cout.flush() ? 0 : 2;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
