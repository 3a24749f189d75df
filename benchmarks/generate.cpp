// Prints a generated graph: in the PACE format, or as an edge list if it has weights.
#include <iostream>

#include "benchmarks/families.hpp"
#include "benchmarks/pixels.hpp"
#include "benchmarks/planted.hpp"
#include "io/formats/formats.hpp"

namespace cledit::detail {
namespace {

constexpr const char* kUsage = R"(Usage: cledit-generate [planted] VERTICES [CLUSTER_SIZE (10) [NOISE (0.05)]]
       cledit-generate grid VERTICES [FLIPPED (0.02)]
       cledit-generate image VERTICES
       cledit-generate volume VERTICES
       cledit-generate geometric VERTICES [MEAN_DEGREE (6)]
       cledit-generate power-law VERTICES [LINKS_OF_EACH (4)]
       cledit-generate dense VERTICES [DENSITY (0.5)]
)";

std::optional<Graph> generate(const std::string& family, const std::vector<double>& numbers) {
  const auto number = [&](std::size_t at, double otherwise) {
    return at < numbers.size() ? numbers[at] : otherwise;
  };
  const auto is_negative = [](double value) { return value < 0; };
  if (number(0, 0) < 1 || numbers[0] > kMostVertices ||
      std::any_of(numbers.begin(), numbers.end(), is_negative))
    return std::nullopt;
  const auto size = static_cast<Vertex>(numbers[0]);
  if (family == "planted" && numbers.size() <= 3 && number(1, 1) >= 1 && number(1, 1) <= size)
    return planted_graph(
        {size, static_cast<Vertex>(number(1, Planting{}.cluster_size)), number(2, Planting{}.noise)});
  if (family == "grid" && numbers.size() <= 2) return signed_grid(size, number(1, 0.02));
  if ((family == "image" || family == "volume") && numbers.size() == 1)
    return pixel_graph(size, family == "image" ? 2 : 3);
  if (numbers.size() > 2) return std::nullopt;
  if (family == "geometric" && number(1, 1) >= 1) return geometric_graph(size, number(1, 6));
  if (family == "power-law" && number(1, 1) <= size)
    return power_law_graph(size, static_cast<Vertex>(number(1, 4)));
  if (family == "dense" && number(1, 0) <= 1) return dense_graph(size, number(1, 0.5));
  return std::nullopt;
}

}  // namespace
}  // namespace cledit::detail

int main(int argc, char** argv) {
  using namespace cledit::detail;
  const bool has_family = argc > 1 && !Decimal::parse(argv[1]);
  std::vector<double> numbers;
  for (int at = has_family ? 2 : 1; at < argc; ++at)
    numbers.push_back(Decimal::parse(argv[at]).value_or(Decimal{-1}).approximate());
  const std::optional<Graph> graph = generate(has_family ? argv[1] : "planted", numbers);
  if (!graph) {
    std::cerr << kUsage;
    return 2;
  }
  std::ios::sync_with_stdio(false);
  if (graph->missing() == -1) {
    write_pace(std::cout, *graph);
  } else {
    graph->for_each_pair(
        [](Vertex u, Vertex v, Weight weight) { std::cout << u << ' ' << v << ' ' << weight << '\n'; });
  }
  return std::cout.flush() ? 0 : 2;
}
