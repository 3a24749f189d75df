#include <algorithm>

#include "solver/cli/commands.hpp"
#include "solver/cli/parsing.hpp"

int main(int argc, char** argv) {
  using namespace cledit::detail::cli;
  return run_program([&] { return parse_arguments({argv + std::min(argc, 1), argv + argc}); });
}
