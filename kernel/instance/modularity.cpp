#include "kernel/instance/modularity.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <vector>

namespace cledit::detail {
namespace {

constexpr int kResolutionDecimals = 6;
// Coarser weights than this, on average, would stand for another network.
constexpr double kLeastUnitsPerRoundedEdge = 100;

struct Fraction {
  Weight p;
  Weight q;
};

Fraction as_fraction(const Decimal& resolution) {
  const Weight one = Decimal::of(1).floor_units(kResolutionDecimals);
  const Weight units = resolution.floor_units(kResolutionDecimals);
  if (units <= 0 || units >= kInfinite || Decimal::of(units, -kResolutionDecimals) != resolution)
    throw std::invalid_argument("the resolution must be positive and finite, with at most six decimals");
  return {units / std::gcd(units, one), one / std::gcd(units, one)};
}

Weight total_of(const std::vector<WeightedPair>& edges) {
  return std::accumulate(edges.begin(), edges.end(), Weight{0},
                         [](Weight sum, const WeightedPair& edge) { return sum + edge.weight; });
}

// The edges of a network and then its loops, in one unit.
struct Edges {
  std::vector<WeightedPair> pairs;
  double rounded_share = 0;  // Of their total, the most that rounding has changed.
};

// The loops may need more decimals than the edges have, and get them as far as they fit.
int decimals_for_loops(const Instance& network, double total) {
  int decimals = network.decimals;
  for (const Loop& loop : network.loops) {
    decimals = std::max<int>(decimals, -loop.weight.exponent);
    total += loop.weight.approximate() * std::pow(10.0, network.decimals);
  }
  const double room = std::floor(std::log10(static_cast<double>(kMaxTotalWeight) / total));
  if (room < 0 && !network.loops.empty())
    throw std::range_error("the self-loops are too heavy beside the edges");
  return network.decimals +
         static_cast<int>(std::min<double>(std::max(room, 0.0), decimals - network.decimals));
}

// In units of their common divisor.
Edges edges_of(const Instance& network) {
  const auto require = [](bool is_fit) {
    if (!is_fit) throw std::invalid_argument("modularity takes no negative or infinite weight");
  };
  std::vector<WeightedPair> edges;
  network.graph->for_each_pair([&](Vertex u, Vertex v, Weight weight) {
    require(weight >= 0 && weight < kInfinite);
    if (weight > 0) edges.push_back({u, v, weight});
  });
  for (const Loop& loop : network.loops) require(loop.weight.mantissa >= 0 && !loop.weight.is_infinite());
  const int decimals = decimals_for_loops(network, static_cast<double>(total_of(edges)));
  const Weight factor = Decimal::of(1).floor_units(decimals - network.decimals);
  for (WeightedPair& edge : edges) edge.weight *= factor;
  double error = static_cast<double>(network.rounding_error) * static_cast<double>(factor);
  for (const auto& [v, weight] : network.loops) {
    if (weight.mantissa > 0) edges.push_back({v, v, std::max<Weight>(weight.floor_units(decimals), 1)});
    error += weight.rounded || weight.exponent + decimals < 0 ? 1 : 0;
  }
  if (edges.empty()) throw std::invalid_argument("a graph without edges has no modularity");
  const double rounded_share = error / static_cast<double>(total_of(edges));
  Weight divisor = 0;
  for (const WeightedPair& edge : edges) divisor = std::gcd(divisor, edge.weight);
  for (WeightedPair& edge : edges) edge.weight /= divisor;
  return {std::move(edges), rounded_share};
}

// Rounds the weights to a total of at most `room`, and returns how far their shares of the total moved in
// sum.
double shrink(std::vector<WeightedPair>& edges, double room) {
  const auto total = static_cast<double>(total_of(edges));
  if (total <= room) return 0;
  const auto count = static_cast<double>(edges.size());
  if (room < kLeastUnitsPerRoundedEdge * count)
    throw std::range_error("the network is too large for modularity in exact arithmetic at this resolution");
  const std::vector<WeightedPair> exact = edges;
  for (WeightedPair& edge : edges)
    edge.weight =
        std::max<Weight>(1, std::llround(static_cast<double>(edge.weight) * (room - count) / total));
  const auto rounded = static_cast<double>(total_of(edges));
  // The first term covers the error of this floating-point sum.
  double moved = 1e-15 * count;
  for (std::size_t i = 0; i < edges.size(); ++i)
    moved += std::abs(static_cast<double>(exact[i].weight) / total -
                      static_cast<double>(edges[i].weight) / rounded);
  return moved;
}

}  // namespace

double Modularity::of(const Clustering& clustering) const {
  std::vector<long double> degrees(clustering.size());
  long double inside = 0;
  long double total = 0;
  const auto add = [&](Vertex u, Vertex v, auto amount) {
    const auto weight = static_cast<long double>(amount);
    for (const Vertex end : {u, v}) degrees[clustering[end]] += weight;
    inside += clustering[u] == clustering[v] ? weight : 0;
    total += weight;
  };
  network.graph->for_each_pair(add);
  for (const auto& [v, weight] : network.loops)
    add(v, v,
        static_cast<long double>(weight.mantissa) * std::pow(10.0L, weight.exponent + network.decimals));
  long double expected = 0;
  for (const long double degree : degrees) expected += std::pow(degree / 2 / total, 2);
  return static_cast<double>(inside / total - resolution * expected);
}

double Modularity::at_most(Weight cost) const {
  return static_cast<double>(static_cast<long double>(at_no_cost - 2 * Wide{cost}) /
                             static_cast<long double>(scale));
}

Instance modularity_instance(const Instance& network, const Decimal& resolution) {
  if (network.modularity) throw std::invalid_argument("the problem is one of modularity already");
  const auto [p, q] = as_fraction(resolution);
  const Vertex size = network.graph->size();
  Edges edges = edges_of(network);
  std::vector<WeightedPair>& pairs = edges.pairs;
  double moved = 2 * edges.rounded_share;
  // The magnitudes add up to less than (p + q) times the square of the sum of the bulks.
  moved += shrink(pairs,
                  (std::sqrt(static_cast<double>(kMaxTotalWeight) / static_cast<double>(p + q)) - size) / 2);

  const Weight twice_m = 2 * total_of(pairs);
  std::vector<Vertex> degrees(size);
  for (const auto [u, v, weight] : pairs) {
    degrees[u] += static_cast<Vertex>(weight);
    degrees[v] += static_cast<Vertex>(weight);
  }
  Wide at_no_cost = 0;
  for (; !pairs.empty() && pairs.back().u == pairs.back().v; pairs.pop_back())
    at_no_cost += 2 * Wide{twice_m} * q * pairs.back().weight;
  for (WeightedPair& pair : pairs) {
    pair.weight = twice_m * q * pair.weight - p * degrees[pair.u] * degrees[pair.v];
    at_no_cost += 2 * Wide{cost_apart(pair.weight)};
  }
  for (const Vertex degree : degrees) at_no_cost -= Wide{p} * degree * degree;
  Instance instance = network;
  instance.graph = std::make_shared<const Graph>(size, pairs, -p, std::move(degrees));
  instance.decimals = 0;
  const Wide scale = Wide{q} * twice_m * twice_m;
  instance.modularity =
      std::make_shared<const Modularity>(Modularity{network, at_no_cost, scale, resolution.approximate()});
  const double error_of_q = (1 + 2 * resolution.approximate()) * moved;
  instance.rounding_error = static_cast<Weight>(
      std::min(std::ceil(error_of_q * static_cast<double>(scale) / 2), static_cast<double>(kMaxTotalWeight)));
  return instance;
}

}  // namespace cledit::detail
