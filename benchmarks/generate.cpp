// Prints a planted graph in the PACE format.
#include <iostream>

#include "benchmarks/planted.hpp"
#include "io/formats/pace.hpp"

int main(int argc, char** argv) {
  using namespace cledit::detail;
  const auto number = [&](int at, double otherwise) {
    return argc > at ? Decimal::parse(argv[at]).value_or(Decimal{-1}).approximate() : otherwise;
  };
  const double size = number(1, 0);
  const double cluster_size = number(2, Planting{}.cluster_size);
  const double noise = number(3, Planting{}.noise);
  if (argc > 4 || size < 1 || size > kMostVertices || cluster_size < 1 || cluster_size > size || noise < 0 ||
      noise > 1) {
    std::cerr << "Usage: cledit-generate VERTICES [CLUSTER_SIZE (10) [NOISE (0.05)]]\n";
    return 2;
  }
  std::ios::sync_with_stdio(false);
  write_pace(std::cout, planted_graph({static_cast<Vertex>(size), static_cast<Vertex>(cluster_size), noise}));
  return std::cout.flush() ? 0 : 2;
}
