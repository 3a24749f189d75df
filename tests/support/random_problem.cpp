#include "tests/support/random_problem.hpp"

#include <sstream>

#include "kernel/support/random.hpp"
#include "solver/api/access.hpp"

namespace cledit::detail {
namespace {

Number magnitude(Random& random, Weights weights) {
  const auto small = [&] { return 1 + random.below(4); };
  switch (weights) {
    case Weights::kUnit:
      return 1;
    case Weights::kWithZeros:
      return random.below(3);
    case Weights::kHeavy:
      return random.below(5) == 0 ? std::int64_t{small()} << (random.below(4) * 15) : small();
    case Weights::kDecimal:
      return (1 + random.below(300)) / 100.0;
    case Weights::kDecimalFromOne:
      return (100 + random.below(1 + 10 * random.below(10))) / 100.0;
    case Weights::kInfinite:
      return random.below(12) == 0 ? Number::infinity() : random.below(4);
    default:
      return small();
  }
}

}  // namespace

Problem random_problem(std::uint64_t seed, Weights weights, std::size_t size, double noise) {
  Random random(seed);
  const double flips = noise >= 0 ? noise : 0.5 * random.unit() * random.unit();
  const std::size_t clusters = 1 + random.below(size / 3 + 1);
  std::vector<Vertex> planted(size);
  for (Vertex& label : planted) label = random.below(clusters);

  const double unlisted = random.below(2) == 0 ? 0 : random.unit();
  // Infinite weights mostly agree with the planted clusters, or hardly any large problem had a solution.
  const bool may_contradict = random.below(4) == 0;
  std::vector<cledit::WeightedPair> pairs;
  for (std::size_t u = 0; u < size; ++u) {
    for (std::size_t v = u + 1; v < size; ++v) {
      const Number weight = magnitude(random, weights);
      const bool is_flipped = random.unit() < flips && (may_contradict || weight != Number::infinity());
      const bool is_edge = (planted[u] == planted[v]) != is_flipped;
      if (is_edge || random.unit() >= unlisted) pairs.push_back({u, v, is_edge ? weight : -weight});
    }
  }
  Problem problem(size, pairs, -magnitude(random, weights));
  if (weights != Weights::kInfinite || size < 2 || random.below(2) == 0) return problem;
  const auto pair = [&] { return cledit::Pair{random.below(size), random.below(size)}; };
  return problem.with_constraints({pair()}, {pair(), pair()});
}

Problem random_sparse_problem(std::uint64_t seed, Weights weights, std::size_t size) {
  Random random(seed);
  const bool is_free = random.below(4) != 0;
  const double negative = is_free ? 0.15 + 0.3 * random.unit() : 0.1;
  const double listed = 0.2 + 0.5 * random.unit();
  const std::size_t reach = 3 + random.below(6);
  std::vector<cledit::WeightedPair> pairs;
  for (std::size_t u = 0; u < size; ++u) {
    for (std::size_t v = u + 1; v < size; ++v) {
      if (random.unit() >= (v - u <= reach ? listed : 0.2 / static_cast<double>(size))) continue;
      const Number weight = magnitude(random, weights);
      pairs.push_back({u, v, random.unit() < negative ? -weight : weight});
    }
  }
  return Problem(size, pairs, is_free ? 0 : weights == Weights::kHeavy ? -1 : -0.25);
}

std::vector<std::vector<std::size_t>> random_groups(std::uint64_t seed, std::size_t size) {
  Random random(seed);
  std::vector<std::vector<std::size_t>> groups;
  for (int ways = random.below(4) == 0 ? 2 : 1; ways > 0; --ways) {
    const std::size_t count = 1 + random.below(4);
    groups.resize(groups.size() + count);
    for (std::size_t v = 0; v < size; ++v) {
      if (random.below(5) > 0) groups[groups.size() - 1 - random.below(count)].push_back(v);
    }
  }
  return groups;
}

const Instance& instance_of(const Problem& problem) { return *Access::instance(problem); }

std::string describe(const Problem& problem) {
  const Instance& instance = instance_of(problem);
  std::ostringstream out;
  out << problem.vertex_count() << '\n';
  for (std::size_t u = 0; u < problem.vertex_count(); ++u) {
    for (std::size_t v = u + 1; v < problem.vertex_count(); ++v) out << problem.weight(u, v) << ' ';
    out << '\n';
  }
  for (const auto [u, v] : instance.together) out << u + 1 << ' ' << v + 1 << " together\n";
  for (const auto [u, v] : instance.apart) out << u + 1 << ' ' << v + 1 << " apart\n";
  return out.str();
}

}  // namespace cledit::detail
