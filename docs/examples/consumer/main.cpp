#include <cledit/cledit.hpp>
#include <iostream>

int main() {
  const cledit::Problem problem(4, {{0, 1, 3}, {1, 2, 3}, {2, 3, 0.5}});
  const cledit::Solution solution = cledit::solve(problem, {.time_limit = 10});
  std::cout << "cost " << solution.cost() << '\n';
  for (const auto& cluster : solution.clusters()) {
    for (const std::size_t v : cluster) std::cout << v << (v == cluster.back() ? '\n' : ' ');
  }
  return solution.status() == cledit::Status::kOptimal ? 0 : 1;
}
