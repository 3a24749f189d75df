// Solves the graph in a file, and has the proof checked.
#include <cledit/cledit.hpp>
#include <iostream>
#include <sstream>

int main(int argc, char** argv) try {
  const cledit::Input input(argc > 1 ? argv[1] : "-", {{"threshold", "0.5"}});
  const cledit::Solution solution = cledit::solve(input.problem(), {.certificate = true});
  std::stringstream certificate;
  solution.write_certificate(certificate);
  const cledit::Proof proof = cledit::check_certificate(input.problem(), certificate);
  std::cout << input.name(0) << " is one of " << solution.clusters().front().size() << '\n';
  return proof.lower_bound() == solution.cost() ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
